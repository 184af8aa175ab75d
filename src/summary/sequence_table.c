#include "summary/sequence_table.h"

#include "core/numbers.h"
#include "io/quoting.h"

/* A member that lacks this share of the family's columns at one end is a fragment. */
static const double FRAGMENT_LACKS = 0.15;

static bool is_fragment(const summary *members, int row)
{
    const row_span span = alignment_span(&members->alignment, row);
    int own = 0, before = 0, after = 0;
    for (int c = 0; c < members->alignment.columns; c++) {
        own += members->family_columns[c];
        before += members->family_columns[c] && c < span.first;
        after += members->family_columns[c] && c > span.last;
    }
    return max_int(before, after) >= FRAGMENT_LACKS * own;
}

/* Of a member: what the screening kept of it, as far as that lies in the shared columns. */
static excerpt shared_part(const sequence_roles *roles, const summary *members, int s)
{
    const screened_sequence *own = &roles->screening->sequences[s];
    const int member = roles->families->members.stand_in[s];
    const int16_t *row = alignment_row(&members->alignment, member);
    excerpt part = {.sequence = s};
    for (int c = members->shared_columns.first; c <= members->shared_columns.last; c++) {
        const int position = members->first_position[member] + row[c];
        if (row[c] == GAP || position < own->from || position >= own->to)
            continue;
        part.from = part.to == 0 ? position : part.from;
        part.to = position + 1;
    }
    return part;
}

double member_weight(const sequence_roles *roles, int member)
{
    const embedding *core = &roles->families->core;
    const int representative = core->stand_in[member];
    int sharers = 0;
    for (int m = 0; m < core->whole->count; m++)
        sharers += core->stand_in[m] == representative;
    return (roles->precomputed != NULL ? roles->precomputed->sequences[representative].weight
                                       : 1.0 / core->part.count) /
           sharers;
}

sequence_row sequence_table_row(const sequence_roles *roles, const summary *members, int s)
{
    const screened_sequence *own = &roles->screening->sequences[s];
    const int member = roles->families->members.stand_in[s];
    const bool partial = own->role == ROLE_MEMBER && is_fragment(members, member);
    const excerpt shared = own->role == ROLE_MEMBER ? shared_part(roles, members, s)
                                                    : (excerpt){s, own->from, own->to, false};
    return (sequence_row){partial ? "fragment" : role_names[own->role], shared.from, shared.to,
                          member >= 0 ? member_weight(roles, member) : 0};
}

void sequence_table_write(output *out, const sequence_roles *roles, const summary *members)
{
    const family *input = roles->families->members.whole;
    output_text(out, "sequence\tlength\trole\tfrom\tto\tweight\n");
    for (int s = 0; s < input->count; s++) {
        const sequence_row row = sequence_table_row(roles, members, s);
        quote_tsv(out, input->sequences[s].name);
        output_format(out, "\t%d\t%s\t%d\t%d\t%.6g\n", input->sequences[s].length, row.role,
                      row.to > 0 ? row.from + 1 : 0, row.to, row.weight);
    }
}
