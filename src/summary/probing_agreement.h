/* How well a structure agrees with a profile of reactivities. */
#ifndef BF_SUMMARY_PROBING_AGREEMENT_H
#define BF_SUMMARY_PROBING_AGREEMENT_H
#include "core/structure.h"

/* The area under the ROC curve: how often an unpaired base is more reactive than a paired one, with
 * ties counting half. NaN unless both kinds have data. */
double probing_agreement(const structure *pairs, const double *reactivity);

#endif
