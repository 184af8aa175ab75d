/* Finds the stacks of column pairs whose bases change together. They let a profile know a member
 * whose bases alone say too little, and keep a closing helix inside the family's ends. */
#ifndef BF_SCREEN_STACKS_H
#define BF_SCREEN_STACKS_H
#include "screen/profile.h"

/* Sets the profile's stacks, which share no column, and have room for columns / 2. The rows count
 * as if they went on without gaps beyond their ends. Check the pool afterwards. */
void profile_find_stacks(profile *self, const profile_row *rows, int count, pool *scratch);

#endif
