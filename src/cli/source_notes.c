#include "cli/source_notes.h"

#include <stdio.h>

#include "io/name_list.h"

void source_announce(const input *source, unsigned fixed)
{
    name_list known = {0};
    for (int s = 0; s < source->family.count; s++)
        if (source->knowledge.sequences[s].structure != NULL)
            name_list_add(&known, source->family.sequences[s].name);
    if (known.count > 0)
        fprintf(stderr, "Structures are taken as known, not predicted, for %s.\n",
                name_list_finish(&known));
    if (source->has_predictions)
        fputs("The input's structures are braidfold's predictions, so they are not taken as known; "
              "--trust-row-structures does that.\n",
              stderr);
    if ((source->gapped || (source->given & PART_STRUCTURE) != 0) &&
        (source->given & PART_ALIGNMENT) != 0 && (fixed & PART_ALIGNMENT) == 0 &&
        source->family.count > 1)
        fputs("The given alignment will be changed; --fix alignment, of sample or anneal, keeps "
              "it.\n",
              stderr);
}
