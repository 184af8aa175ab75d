/* A built-in model may change between releases. A job goes on with the one that it began with, so
 * the command that began it must still resume it. */
#ifndef BF_STORE_EARLIER_MODELS_H
#define BF_STORE_EARLIER_MODELS_H
#include "posterior/model.h"

/* Sets *succeeds to whether `asked` is a built-in model, and `stored` an earlier release of it. */
bf_status model_succeeds(const model *asked, const model *stored, bool *succeeds, bf_error *err);

#endif
