#include "summary/probing_agreement.h"

#include <math.h>

double probing_agreement(const structure *pairs, const double *reactivity)
{
    double wins = 0, contests = 0;
    for (int i = 0; i < pairs->length; i++) {
        if (pairs->partner[i] != UNPAIRED || isnan(reactivity[i]))
            continue;
        for (int j = 0; j < pairs->length; j++) {
            if (pairs->partner[j] == UNPAIRED || isnan(reactivity[j]))
                continue;
            wins += reactivity[i] > reactivity[j] ? 1 : reactivity[i] == reactivity[j] ? 0.5 : 0;
            contests++;
        }
    }
    return contests > 0 ? wins / contests : NAN;
}
