/* Eigenvectors of a small symmetric matrix, by LAPACKE on OpenBLAS. */
#ifndef BF_POSTERIOR_LIKELIHOOD_EIGEN_H
#define BF_POSTERIOR_LIKELIHOOD_EIGEN_H
#include "core/errors.h"

enum { EIGEN_MAX_ORDER = 16 };

/* Replaces the first n rows of `matrix` by its orthonormal eigenvectors, and gives their values in
 * rising order. Any thread may call it. */
bf_status eigen_decompose(int n, double matrix[][EIGEN_MAX_ORDER], double *values, bf_error *err);

/* The bytes that the next call will allocate for good. It touches few, but a ulimit counts all. */
size_t eigen_pending_bytes(void);

#endif
