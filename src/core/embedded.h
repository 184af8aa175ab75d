/* Data files that the build compiles in, so that the programs need nothing beside them. */
#ifndef BF_CORE_EMBEDDED_H
#define BF_CORE_EMBEDDED_H

typedef struct {
    const char *path; /* as in the source tree: "priors/trained.xml" */
    const char *text;
} embedded_file;

extern const embedded_file embedded_files[]; /* ends with a null path */

/* Null if there is no such file. */
const char *embedded_text(const char *path);

#endif
