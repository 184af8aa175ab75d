/* The figures of a result, by name, so that the page and the files show the same ones. */
#ifndef BF_REPORT_CATALOGUE_H
#define BF_REPORT_CATALOGUE_H
#include "report/figures/figures.h"

typedef enum {
    FIGURE_CONSENSUS,
    FIGURE_STRUCTURE,
    FIGURE_ARCS,
    FIGURE_DOT_PLOT,
    FIGURE_FOLDS,
    FIGURE_ALIGNMENT,
    FIGURE_TREE,
    FIGURE_NETWORK_LENGTH,
    FIGURE_NETWORK_PROBABILITY,
    FIGURE_TRACES,
    FIGURE_AGREEMENT,
    FIGURE_KINDS
} figure_kind;

typedef struct {
    const summary *result;
    const report_sampling *sampling;
    molecule shown;               /* in the drawing, the arcs and the dot plot */
    uint64_t sizes[FIGURE_KINDS]; /* of the files, in bytes */
} report_subject;

/* The name of its file, without ".svg", and its class on the page. */
const char *catalogue_name(figure_kind kind);
bool catalogue_has(const report_subject *subject, figure_kind kind);
void catalogue_draw(markup *m, const report_subject *subject, figure_kind kind);

#endif
