/* The parsers that fill raw records. Each starts at the line that identified its format. */
#ifndef BF_FORMATS_INPUT_PARSERS_H
#define BF_FORMATS_INPUT_PARSERS_H
#include "formats/input/raw_records.h"
#include "io/text.h"

/* Reads the file, or the text if the path is null, with the parser that its content calls for. */
bf_status parse_any_format(raw_records *out, const char *path, const char *text, bf_error *err);

/* Refuses a line that belongs to a known format that is not read. Else returns `otherwise`. */
bf_status refuse_foreign_line(const text_reader *reader, const char *line, bf_status otherwise,
                              bf_error *err);

/* FASTA, with or without gaps, A3M, dot-bracket lines and LocARNA's annotation. */
bf_status parse_fasta(raw_records *out, text_reader *reader, bf_error *err);

/* Whether the line starts with a structure in brackets or dots. */
bool is_structure_line(const char *line);

/* The one record of a Stockholm file, or the one that the options pick. */
bf_status parse_stockholm(raw_records *out, text_reader *reader, bf_error *err);
bool is_stockholm_header(const char *line);

typedef enum {
    RECORD_NONE, /* the file had ended */
    RECORD_CUT,  /* it ended before the "//" */
    RECORD_WHOLE
} record_end;

/* The next record of a Stockholm file. Without raw records to fill it is only passed over. */
bf_status parse_stockholm_record(raw_records *out, text_reader *reader, record_end *end,
                                 bf_error *err);
bf_status refuse_cut_record(const text_reader *reader, bf_error *err);

bf_status parse_clustal(raw_records *out, text_reader *reader, bf_error *err);
bf_status parse_nexus(raw_records *out, text_reader *reader, bf_error *err);

bool is_flat_file_header(const char *line); /* GenBank and EMBL */
bf_status parse_flat_file(raw_records *out, text_reader *reader, bf_error *err);

/* The one block, or the one that the options pick. */
bool is_maf_line(const char *line);
bf_status parse_maf(raw_records *out, text_reader *reader, bf_error *err);

bool is_msf_header(const char *line);
bf_status parse_msf(raw_records *out, text_reader *reader, bf_error *err);

bool is_pir_header(const char *line);
bf_status parse_pir(raw_records *out, text_reader *reader, bf_error *err);

/* RNAstructure's .seq. Starts at the line after the first title. */
bool ends_seq_record(const char *line);
bf_status parse_seq(raw_records *out, text_reader *reader, const char *title, size_t title_line,
                    bf_error *err);

/* Starts at the line after the header, which gave the two numbers. */
bf_status parse_phylip(raw_records *out, text_reader *reader, int rows, int columns, bf_error *err);

/* CT and BPSEQ. `heading` holds the lines above the first row, as pair_table_note left it. */
typedef struct {
    byte_buffer last;
    byte_buffer counted; /* the last that starts with a number, as a CT header does */
    byte_buffer name;    /* from lines such as "Filename: NAME" and "# NAME" */
} table_heading;

bf_status pair_table_note(table_heading *heading, const char *line, bf_error *err);
bool starts_pair_table(const char *line);
bf_status parse_pair_table(raw_records *out, text_reader *reader, table_heading *heading,
                           bf_error *err);

#endif
