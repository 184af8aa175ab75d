/* A list of names for a message, which ends in a count once it is long. */
#ifndef BF_IO_NAME_LIST_H
#define BF_IO_NAME_LIST_H

typedef struct {
    char text[800];
    int count;
    int shown;
} name_list; /* zeroed is empty */

void name_list_add(name_list *self, const char *name);

/* "a, b and 3 more", or "none". Nothing may be added afterwards. */
const char *name_list_finish(name_list *self);

#endif
