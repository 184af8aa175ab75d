/* One sequence with its predicted structure, over its ungapped positions. The name is followed by
 * PREDICTED_TITLE. */
#ifndef BF_FORMATS_STRUCTURE_WRITE_H
#define BF_FORMATS_STRUCTURE_WRITE_H
#include "core/family.h"
#include "core/structure.h"
#include "io/output.h"

/* Three lines: ">name", the letters, the brackets. Pages are written as they are. */
void dot_bracket_write(output *out, const sequence *molecule, const structure *pairs);
void ct_write(output *out, const sequence *molecule, const structure *pairs);
void bpseq_write(output *out, const sequence *molecule, const structure *pairs);

#endif
