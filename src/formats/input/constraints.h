/* From the raw records' annotation to knowledge, refusing what cannot be met. */
#ifndef BF_FORMATS_INPUT_CONSTRAINTS_H
#define BF_FORMATS_INPUT_CONSTRAINTS_H
#include "formats/input/raw_records.h"

/* All the records' structures, constraints and anchors; the records are the family's sequences. */
bf_status constraints_take(const raw_records *from, const family *sequences, knowledge *out,
                           bf_error *err);

bool record_has_structure(const raw_record *record);

/* One record's structure, for sequence s. Its row, if it has one, holds that sequence. */
bf_status constraints_take_structure(const raw_records *from, const raw_record *record,
                                     const family *sequences, int s, knowledge *out, bf_error *err);

/* Sets `rule` and `rule_partner` of sequence s from one symbol a residue. Pairs that cannot form
 * are left out and added to `impossible`. On bad input the message is a cause with its position,
 * and no file. */
bf_status constraints_set_rule(const char *rule, const family *sequences, int s, knowledge *out,
                               name_list *impossible, bf_error *err);

/* The track that one of LocARNA's tags names, such as "FS" or "A1", or TRACKS. */
track_kind constraints_tagged_track(const char *tag);

/* The same for a line that starts with '#' and the tag, and has only symbols after it. */
track_kind constraints_led_track(const char *line);

/* Gives each row an annotation of the whole alignment, less the marks and pairs at its gaps. */
bf_status constraints_share(raw_records *from, track_kind kind, const track *columns,
                            bf_error *err);

#endif
