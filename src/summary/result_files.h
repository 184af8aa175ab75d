/* The files that hold a summary; docs/results.md describes them. */
#ifndef BF_SUMMARY_RESULT_FILES_H
#define BF_SUMMARY_RESULT_FILES_H
#include "io/paths.h"
#include "summary/annotation.h"
#include "summary/sequence_table.h"

enum {
    EXPORT_FASTA = 1 << 0,
    EXPORT_CLUSTAL = 1 << 1,
    EXPORT_CT = 1 << 2,
    EXPORT_BPSEQ = 1 << 3,
    EXPORT_RNAML = 1 << 4,
    EXPORT_PHYLOXML = 1 << 5,
    EXPORT_MATRIX = 1 << 6,
    EXPORT_NESTED = 1 << 7,
    EXPORT_TRIMMED = 1 << 8,
    EXPORT_FULL = 1 << 9, /* no format: the others then hold the full structures */
    EXPORT_A3M = 1 << 10,
    EXPORT_SVG = 1 << 11 /* report/report.h writes these */
};

/* For help texts. */
#define EXPORT_NAMES "fasta, clustal, ct, bpseq, rnaml, phyloxml, matrix, nested, trimmed, a3m, svg"

/* Reads names from EXPORT_NAMES, "all" or "full", between commas. BF_ERR_USAGE names an unknown
 * one. */
bf_status exports_parse(const char *list, unsigned *exports, bf_error *err);

typedef struct {
    unsigned exports;            /* EXPORT_ bits; they go to DIR/export */
    bool network_by_probability; /* a split's drawn length is its probability, not its length */
    const char *id;              /* one word for "#=GF ID"; may be null */
} result_options;                /* zeroed is the default */

/* The exported file of sequence s, within the result's directory. */
path_text export_path(const char *directory, const family *sequences, int s, const char *ending);

/* Writes the files and the exports into a directory that exists. `result` has its full structures.
 */
bf_status result_files_write(const char *directory, const summary *result, const annotation *notes,
                             const selection *families, const result_options *options,
                             bf_error *err);

#endif
