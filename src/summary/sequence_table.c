#include "summary/sequence_table.h"

#include "core/numbers.h"
#include "io/quoting.h"

/* A member that lacks this share of the family's columns at one end is a fragment. */
static const double FRAGMENT_LACKS = 0.15;

/* Sets *part to the residues of a member that lie in the shared columns. */
static bool is_fragment(const summary *members, int member, excerpt *part)
{
    const int16_t *row = alignment_row(&members->alignment, member);
    int own = 0, before = 0, after = 0;
    for (int c = members->shared_columns.first; c <= members->shared_columns.last; c++) {
        const int position = members->first_position[member] + row[c];
        if (row[c] != GAP) {
            part->from = part->to == 0 ? position : part->from;
            part->to = position + 1;
        }
        own += members->family_columns[c];
        before += members->family_columns[c] && part->to == 0;
        after = row[c] != GAP ? 0 : after + members->family_columns[c];
    }
    return max_int(before, after) >= FRAGMENT_LACKS * own;
}

sequence_row sequence_table_row(const selection *families, const summary *members, int s)
{
    const screened_sequence *own = &families->screening->sequences[s];
    const int member = families->members.row_of[s];
    const int length = families->members.whole->sequences[s].length;
    excerpt part = {0};
    const bool partial = member != NO_ROW && is_fragment(members, member, &part);
    if (screening_turns(families->screening, s) && part.to > 0)
        part = (excerpt){s, length - part.to, length - part.from, true};
    const char *role = own->reversed && own->family <= 1 ? "reversed"
                       : own->family != 1                ? "outlier"
                       : partial                         ? "fragment"
                                                         : "member";
    return (sequence_row){role, part.from, part.to, own->weight, own->family, own->host == s};
}

void sequence_table_write(output *out, const selection *families, const summary *members)
{
    const family *input = families->members.whole;
    output_text(out, "sequence\tlength\trole\tfrom\tto\tweight\tfamily\tsampled\n");
    for (int s = 0; s < input->count; s++) {
        const sequence_row row = sequence_table_row(families, members, s);
        quote_tsv(out, input->sequences[s].name);
        output_format(out, "\t%d\t%s\t%d\t%d\t%.6g\t%d\t%s\n", input->sequences[s].length, row.role,
                      row.to > 0 ? row.from + 1 : 0, row.to, row.weight, row.family,
                      row.sampled ? "yes" : "no");
    }
}
