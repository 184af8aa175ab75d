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

/* Sets `rule` and `rule_partner` of sequence s from one symbol a residue. On bad input the message
 * is a cause with its position, and no file. */
bf_status constraints_set_rule(const char *rule, const family *sequences, int s, knowledge *out,
                               bf_error *err);

#endif
