#include "summary/result_files.h"

#include <errno.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/alignment_write.h"
#include "formats/brackets.h"
#include "formats/nexus_write.h"
#include "formats/structure_write.h"
#include "formats/xml_write.h"
#include "io/quoting.h"
#include "summary/stockholm.h"
#include "summary/summary_parts.h"

#define EXPORT_FOLDER "export"

enum { LONGEST_STEM = 60 };

typedef struct {
    const summary *result;
    const annotation *notes; /* of the members */
    const selection *families;
    const result_options *options;
    int sequence; /* for a file that holds one */
} subject;

static void write_pairs(output *out, subject what)
{
    const family *sequences = what.result->family;
    output_text(out, "sequence\ti\tj\tprobability\n");
    for (int s = 0; s < sequences->count; s++) {
        const pair_matrix *pairs = &what.result->pairs[s];
        for (const pair_entry *pair = pairs->entries; pair < pairs->entries + pairs->count;
             pair++) {
            quote_tsv(out, sequences->sequences[s].name);
            output_format(out, "\t%d\t%d\t%.6g\n", pair->i + 1, pair->j + 1, pair->probability);
        }
    }
}

static void write_dot_brackets(output *out, const family *sequences, const structure *structures)
{
    for (int s = 0; s < sequences->count; s++)
        dot_bracket_write(out, &sequences->sequences[s], &structures[s]);
}

static void write_structures(output *out, subject what)
{
    write_dot_brackets(out, what.result->family, what.result->structures);
}

static void write_nested(output *out, subject what)
{
    write_dot_brackets(out, what.result->family, what.result->nested);
}

static void write_stockholm(output *out, subject what)
{
    summary_write_stockholm(out, what.result, what.options->id);
}

static void write_trimmed(output *out, subject what)
{
    summary_write_trimmed(out, what.notes->members, what.options->id);
}

static void write_sequence_table(output *out, subject what)
{
    sequence_table_write(out, what.families, what.notes->members);
}

static void write_helices(output *out, subject what)
{
    annotation_write_helices(out, what.notes);
}

static void write_tree(output *out, subject what)
{
    newick_write_clades(out, &what.result->tree, what.result->family);
}

static void write_network(output *out, subject what)
{
    const summary *result = what.result;
    pool memory = {0};
    nexus_split *splits = POOL_NEW(&memory, nexus_split, result->split_count);
    if (splits == NULL) {
        output_fail(out, ENOMEM);
        return;
    }
    for (int k = 0; k < result->split_count; k++) {
        const tree_split *split = &result->splits[k];
        const bool by_probability = what.options->network_by_probability;
        splits[k] = (nexus_split){split->side, by_probability ? split->probability : split->length,
                                  split->probability};
    }
    nexus_write_splits(out, result->sampled, splits, result->split_count, NULL);
    pool_free(&memory);
}

static void write_folds(output *out, subject what)
{
    const family *sequences = what.result->family;
    output_text(out, "fold\tprobability\tsequence\tstructure\n");
    for (int f = 0; f < what.result->fold_count; f++) {
        const rival_fold *fold = &what.result->folds[f];
        for (int s = 0; s < sequences->count; s++) {
            output_format(out, "%d\t%.6g\t", f + 1, fold->probability);
            quote_tsv(out, sequences->sequences[s].name);
            char *text = output_scratch(out, (size_t)sequences->longest + 1);
            if (text == NULL)
                return;
            brackets_format(&fold->structures[s], BRACKETS_PLAIN, text);
            output_format(out, "\t%s\n", text);
        }
    }
}

static void write_fasta(output *out, subject what)
{
    fasta_write(out, what.result->family, &what.result->alignment);
}

static void write_clustal(output *out, subject what)
{
    clustal_write(out, what.result->family, &what.result->alignment);
}

/* A3M has no column but the query's, so a residue beside those is in lower case. */
static void write_a3m_row(output *out, const summary *members, int query, int row)
{
    const int16_t *slots = alignment_row(&members->alignment, query);
    const int16_t *cells = alignment_row(&members->alignment, row);
    const row_span shared = members->shared_columns;
    int written = 0;
    for (int c = shared.first; c <= shared.last; c++) {
        const int letter =
            cells[c] != GAP ? members->family->sequences[row].letters[cells[c]] : '-';
        if (slots[c] != GAP) {
            for (; written < members->first_position[query] + slots[c]; written++)
                output_char(out, '-');
            output_char(out, (char)letter);
            written++;
        } else if (cells[c] != GAP && written > 0) {
            output_char(out, (char)(letter - 'A' + 'a'));
        }
    }
    for (; written < members->input_length[query]; written++)
        output_char(out, '-');
}

/* Predictors of 3D structure want their query first and whole, and each row on one line. */
static void write_a3m(output *out, subject what)
{
    const summary *members = what.notes->members;
    int query = what.notes->reference != NO_REFERENCE ? what.notes->reference : 0;
    while (members->origin[query].reversed && query + 1 < members->family->count)
        query++;
    const sequence *whole = &what.result->family->sequences[members->origin[query].sequence];
    output_format(out, ">%s\n%s\n", whole->name, whole->letters);
    for (int row = 0; row < members->family->count; row++) {
        if (row == query)
            continue;
        output_format(out, ">%s\n", members->family->sequences[row].name);
        write_a3m_row(out, members, query, row);
        output_char(out, '\n');
    }
}

static void write_ct(output *out, subject what)
{
    ct_write(out, &what.result->family->sequences[what.sequence],
             &what.result->structures[what.sequence]);
}

static void write_bpseq(output *out, subject what)
{
    bpseq_write(out, &what.result->family->sequences[what.sequence],
                &what.result->structures[what.sequence]);
}

static void write_rnaml(output *out, subject what)
{
    const family *sequences = what.result->family;
    rnaml_write(out, sequences->sequences, what.result->structures, sequences->count);
}

static void write_phyloxml(output *out, subject what)
{
    phyloxml_write(out, &what.result->tree, what.result->rooted, what.result->family);
}

static void write_matrix(output *out, subject what)
{
    pair_matrix_write(out, &what.result->pairs[what.sequence]);
}

typedef struct {
    const char *name; /* one that starts with '.' is the ending of a file for each sequence */
    void (*write)(output *out, subject what); /* null for a figure */
    unsigned export;                          /* 0 if it is always written */
    const char *export_name;
    bool is_full; /* it holds the full structures */
} result_file;

/* A new file needs its name in store/owned_names.c too. */
static const result_file files[] = {
    {"pairs.tsv", write_pairs, 0, NULL, false},
    {"structures.dbn", write_structures, 0, NULL, false},
    {"consensus.sto", write_stockholm, 0, NULL, false},
    {"full-pairs.tsv", write_pairs, 0, NULL, true},
    {"full.dbn", write_structures, 0, NULL, true},
    {"full.sto", write_stockholm, 0, NULL, true},
    {"consensus.nwk", write_tree, 0, NULL, false},
    {"network.nex", write_network, 0, NULL, false},
    {"folds.tsv", write_folds, 0, NULL, false},
    {"helices.tsv", write_helices, 0, NULL, false},
    {"sequences.tsv", write_sequence_table, 0, NULL, false},
    {"trimmed.sto", write_trimmed, EXPORT_TRIMMED, "trimmed", false},
    {"alignment.fa", write_fasta, EXPORT_FASTA, "fasta", false},
    {"alignment.aln", write_clustal, EXPORT_CLUSTAL, "clustal", false},
    {"alignment.a3m", write_a3m, EXPORT_A3M, "a3m", false},
    {".svg", NULL, EXPORT_SVG, "svg", false},
    {".ct", write_ct, EXPORT_CT, "ct", false},
    {".bpseq", write_bpseq, EXPORT_BPSEQ, "bpseq", false},
    {"structures.rnaml", write_rnaml, EXPORT_RNAML, "rnaml", false},
    {"tree.phyloxml", write_phyloxml, EXPORT_PHYLOXML, "phyloxml", false},
    {".matrix", write_matrix, EXPORT_MATRIX, "matrix", false},
    {"nested.dbn", write_nested, EXPORT_NESTED, "nested", false},
};

static bool is_word(const char *text, size_t length, const char *word)
{
    return word != NULL && strlen(word) == length && memcmp(text, word, length) == 0;
}

bf_status exports_parse(const char *list, unsigned *exports, bf_error *err)
{
    *exports = 0;
    do {
        const size_t length = strcspn(list, ",");
        unsigned named = is_word(list, length, "full") ? EXPORT_FULL : 0;
        for (int k = 0; k < COUNT_OF(files); k++)
            if (is_word(list, length, "all") || is_word(list, length, files[k].export_name))
                named |= files[k].export;
        if (named == 0)
            return error_set(err, BF_ERR_USAGE,
                             "--export: unknown format '%.*s'; give all, or any of " EXPORT_NAMES,
                             (int)length, list);
        *exports |= named;
        list += length;
    } while (*list++ == ',');
    if (*exports == EXPORT_FULL)
        return error_set(err, BF_ERR_USAGE, "--export: 'full' needs a format too, as in ct,full");
    return BF_OK;
}

/* The number keeps the files apart, whatever becomes of the name. */
path_text export_path(const char *directory, const family *sequences, int s, const char *ending)
{
    char stem[LONGEST_STEM + 1] = {0};
    const char *name = sequences->sequences[s].name;
    for (int k = 0; k < LONGEST_STEM && name[k] != '\0'; k++) {
        const char c = name[k];
        const bool safe = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
                          (c >= '0' && c <= '9') || c == '.' || c == '-';
        stem[k] = safe ? c : '_';
    }
    int digits = 1;
    for (int rest = sequences->count; rest >= 10; rest /= 10)
        digits++;
    return path_join(directory, EXPORT_FOLDER "/%0*d-%s%s", digits, s + 1, stem, ending);
}

static bf_status write_file(const char *directory, const result_file *file, subject what,
                            bf_error *err)
{
    const family *sequences = what.result->family;
    const bool for_each = file->name[0] == '.';
    bf_status status = BF_OK;
    for (; what.sequence < (for_each ? sequences->count : 1) && status == BF_OK; what.sequence++) {
        const path_text path =
            for_each ? export_path(directory, sequences, what.sequence, file->name)
                     : path_join(directory, "%s%s", file->export != 0 ? EXPORT_FOLDER "/" : "",
                                 file->name);
        output *out = output_create(path.text);
        file->write(out, what);
        status = output_close(out, err);
    }
    return status;
}

/* The summary with each sequence's full structure in the place of its conserved one. */
static summary full_view(const summary *result, pool *memory)
{
    const int count = result->family->count;
    summary view = *result;
    view.pairs = POOL_NEW(memory, pair_matrix, count);
    view.structures = POOL_NEW(memory, structure, count);
    view.nested = POOL_NEW(memory, structure, count);
    for (int s = 0; s < count && !memory->failed; s++) {
        const structure *whole = &result->full[s].structure;
        view.pairs[s] = result->full[s].pairs;
        view.structures[s] = *whole;
        if (!structure_in_pool(&view.nested[s], whole->length, memory))
            break;
        for (int i = 0; i < whole->length; i++)
            view.nested[s].partner[i] = whole->page[i] == 0 ? whole->partner[i] : UNPAIRED;
    }
    return view;
}

bf_status result_files_write(const char *directory, const summary *result, const annotation *notes,
                             const selection *families, const result_options *options,
                             bf_error *err)
{
    const path_text export_folder = path_join(directory, EXPORT_FOLDER);
    pool memory = {0};
    const summary with_own = full_view(result, &memory);
    const subject conserved = {result, notes, families, options, 0};
    const subject full = {&with_own, notes, families, options, 0};
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    for (int k = 0; k < COUNT_OF(files) && status == BF_OK; k++)
        if (files[k].export == 0)
            status = write_file(directory, &files[k], files[k].is_full ? full : conserved, err);
    if (status == BF_OK && options->exports != 0)
        status = paths_make_folder(export_folder.text, err);
    for (int k = 0; k < COUNT_OF(files) && status == BF_OK; k++)
        if ((files[k].export & options->exports) != 0 && files[k].write != NULL)
            status = write_file(directory, &files[k],
                                options->exports & EXPORT_FULL ? full : conserved, err);
    pool_free(&memory);
    return status;
}
