#include <stdlib.h>
#define T(name, value)                                                                             \
    __extension__({                                                                                \
        static double v;                                                                           \
        static int set;                                                                            \
        if (!set) {                                                                                \
            const char *e = getenv("T_" #name);                                                    \
            v = e ? atof(e) : (value);                                                             \
            set = 1;                                                                               \
        }                                                                                          \
        v;                                                                                         \
    })
