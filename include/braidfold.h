/* The public interface of libbraidfold. */
#ifndef BRAIDFOLD_H
#define BRAIDFOLD_H

typedef enum {
    BF_OK = 0,
    BF_ERR_INPUT,  /* a file's content cannot be used */
    BF_ERR_USAGE,  /* options that are unknown, out of range or at odds */
    BF_ERR_MEMORY, /* an allocation failed, or would not fit */
    BF_ERR_IO      /* a read or write failed */
} bf_status;

typedef struct {
    bf_status status;
    char message[2048]; /* "FILE:LINE: cause; what to do", as far as each is known */
} bf_error;

#endif
