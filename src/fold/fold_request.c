#include "fold/fold_request.h"

#include "core/numbers.h"

enum { TABLE_CELLS = 3000000 };

int fold_default_span(int length)
{
    return min_int(length, TABLE_CELLS / length);
}
