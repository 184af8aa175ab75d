/* A file's records as they were written. Each format's parser fills these, so that letters, names,
 * limits and constraints are checked in one place for all of them. */
#ifndef BF_FORMATS_INPUT_RAW_RECORDS_H
#define BF_FORMATS_INPUT_RAW_RECORDS_H
#include <stdbool.h>

#include "core/numbering.h"
#include "formats/input/input.h"
#include "io/byte_buffer.h"
#include "io/name_list.h"

/* Text that may be spread over several lines. */
typedef struct {
    byte_buffer text;
    size_t line; /* the first */
} track;

enum { ANCHOR_TRACKS = 4, CONSENSUS_LINES = 100 };
typedef enum {
    TRACK_STRUCTURE,
    TRACK_RULE,
    TRACK_ANCHOR,
    TRACKS = TRACK_ANCHOR + ANCHOR_TRACKS
} track_kind;

typedef struct raw_record {
    const char *name;
    const char *title; /* the whole header, with underscores for blanks */
    size_t line;
    size_t block;      /* the last block of an interleaved file that had a row of it, from 1 */
    bool predicted;    /* braidfold wrote its structure */
    int next_namesake; /* the index of the next record of this name, or 0 */
    int stated_length; /* by MSF's "Len:", or 0 */

    byte_buffer row; /* as sequence.letters, with '-' for gaps */
    int residues;
    bool starred;      /* a '*' has ended it */
    bool in_structure; /* its lines have gone on from letters to brackets */
    size_t dot_tail;   /* how much of the row's end was written as lines of '.' and 'x' */

    /* For raw_records_add_typed. */
    bool lower_case;        /* the last letter was */
    const char *plain_word; /* the first that reads as language, or null */
    size_t plain_word_line;

    /* For raw_records_settle_names. The first record of a name speaks for all that share it. */
    struct raw_record *namesake;
    bool titles_differ;
    int numbered;

    track tracks[TRACKS];
    byte_buffer partners; /* of CT and BPSEQ: an int a column */
} raw_record;

typedef struct {
    const char *source;
    input_options options;
    bool for_structures; /* records may lack a name or residues */
    bool aligned_format;
    bool as_typed; /* rows hold '.' and lower case as written, until raw_records_settle */
    bool picked;   /* the options' ID was found */

    raw_record *records; /* they move when one is added */
    int count, capacity;

    /* For raw_records_find, which indexes the records that were added since its last call. */
    int last_found, indexed;
    numbering names;
    byte_buffer namesakes; /* for each name, which records have it */

    track shared[TRACKS]; /* over the columns, for every row */
    track consensus;
    struct {
        char tag[32];
        track brackets;
    } further[CONSENSUS_LINES]; /* more of its pairs, as from SS_cons_1; the unused have no tag */
    track tree;
    byte_buffer id;
    pool memory;
} raw_records;

bf_status raw_records_init(raw_records *self, const char *source, const input_options *options,
                           bf_error *err);
void raw_records_free(raw_records *self);

/* Empties everything but the list of names, for another record of the same sequences. */
void raw_records_clear_rows(raw_records *self);

/* Adds a record named by the first word of a trimmed header. */
bf_status raw_records_add(raw_records *self, const char *header, size_t line, raw_record **out,
                          bf_error *err);

void raw_record_free(raw_record *record);
void raw_records_remove_last(raw_records *self);

/* The next record of this name that has no row in the block yet, which is added if there is none.
 * Block 0 allows any. */
bf_status raw_records_find(raw_records *self, const char *name, size_t block, size_t line,
                           raw_record **out, bf_error *err);

/* Adds letters to a row of an interleaved file. A name that a block has twice is two records. */
bf_status raw_records_add_row(raw_records *self, const char *name, const char *letters,
                              size_t block, size_t line, bf_error *err);

/* Takes IUPAC letters, gaps and a last '*', and passes over blanks and position numbers. Any other
 * digit may be a modified base, and is refused. */
bf_status raw_records_add_letters(const raw_records *self, raw_record *record, const char *letters,
                                  size_t line, bf_error *err);

/* The same for formats that state no length, where a description could pass for IUPAC letters. */
bf_status raw_records_add_typed(raw_records *self, raw_record *record, const char *letters,
                                size_t line, bf_error *err);

/* Gaps that are added to rows could take far more memory than the file. If rows of this width
 * would, this warns, and they are to stay as they are. */
bool raw_records_can_pad(const raw_records *self, size_t width);

/* Aligns the rows if they are A3M: of unequal width, but equal without their lower case. */
bf_status raw_records_pad_insertions(raw_records *self, bf_error *err);

/* Once all is read: decides what the dots in the rows mean, and warns of what was doubtful. */
bf_status raw_records_settle(raw_records *self, bf_error *err);

/* Adds the text without its blanks. */
bf_status raw_records_add_track(const raw_records *self, track *to, const char *text, size_t line,
                                bf_error *err);

/* For files of several alignments: refuses unless one was picked, or there is only one. `ids` are
 * those that were met, and `status` is the outcome of reading. */
bf_status raw_records_check_choice(const raw_records *self, name_list *ids, bf_status status,
                                   bf_error *err);

/* Drops each record that has the header and the row of an earlier one, with a warning. */
bf_status raw_records_drop_repeats(raw_records *self, bf_error *err);

/* Gives records that share a name their whole headers, or else numbers, with a warning. */
bf_status raw_records_settle_names(raw_records *self, bf_error *err);

/* Makes the names unique, checks the sequences, and fills the zeroed *out with the family. */
bf_status raw_records_take_family(raw_records *self, input *out, bf_error *err);

/* The first position where the record's residues are not the sequence's, or -1. */
int raw_records_first_difference(const raw_record *record, const sequence *molecule);

/* The first record whose row is not as wide as the first's, or null. */
const raw_record *raw_records_uneven_row(const raw_records *self);

/* Fills in the alignment of rows of one width, and its map of columns. */
bf_status raw_records_take_alignment(const raw_records *self, input *out, bf_error *err);

/* Sets the input's structure, with pages as brackets_parse gives them, from the consensus lines.
 * They span the columns of the input's file, or those that were kept. */
bf_status raw_records_take_consensus(const raw_records *self, input *out, bf_error *err);

/* Gives the records' tree to an input that has none. */
bf_status raw_records_take_tree(const raw_records *self, const family *sequences, input *out,
                                bf_error *err);

#endif
