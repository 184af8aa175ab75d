/* Which build of the kernels this processor can run. */
#ifndef BF_KERNELS_CPU_H
#define BF_KERNELS_CPU_H

typedef enum { CPU_PORTABLE, CPU_AVX2, CPU_AVX512 } cpu_level;

/* The best level at hand, or a lower one that BRAIDFOLD_KERNELS names (portable, avx2). Ask once,
 * when an object is made. */
cpu_level cpu_best_level(void);

#endif
