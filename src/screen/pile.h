/* Some homologous sequences, aligned to a profile that is made of them: the loop of an iterated
 * profile search (Altschul et al. 1997). The columns follow the rows. They cover just what the rows
 * share, and leave out flanks and rare insertions. */
#ifndef BF_SCREEN_PILE_H
#define BF_SCREEN_PILE_H
#include "screen/pile_data.h"

/* The columns that a pile may have if the longest sequence has this length. */
int pile_most_columns(int longest);

/* One row, with a column for each residue. */
void pile_init(pile *self, const sequence *seed, int longest);
void pile_free(pile *self);

/* Aligns a further row, which counts from the next pile_refine() on. It is ignored if it repeats
 * another, or if the pile is full. */
void pile_add(pile *self, profile_aligner *aligner, const sequence *bases);

/* Makes this the first row, as if it had been the seed. */
void pile_lead(pile *self, profile_aligner *aligner, const sequence *bases);

/* Aligns each row again to the profile of the others, and then chooses the columns anew. */
void pile_refine(pile *self, profile_aligner *aligner);

/* After that: finds the stacks, and aligns the rows with them, for the search for more members. The
 * next pile_refine() forgets them, so that the family's alignment is one by bases alone. */
void pile_learn_stacks(pile *self, profile_aligner *aligner);

/* After pile_refine(): draws the rows out to the columns' ends, which no longer move. */
void pile_finish(pile *self, profile_aligner *aligner);

#endif
