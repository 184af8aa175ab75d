/* Each function writes one <svg> element, with its legend, for the page or for a file. */
#ifndef BF_REPORT_FIGURES_H
#define BF_REPORT_FIGURES_H
#include "io/markup.h"
#include "report/molecule.h"
#include "report/report.h"

/* Rival pairs that are less probable are not drawn. */
#define LEAST_DRAWN_PROBABILITY 0.02

void figure_consensus(markup *m, const annotation *notes, const char *id); /* `id` may be null */
void figure_structure(markup *m, const molecule *shown);
void figure_reactivities(markup *m, const molecule *shown, const double *reactivity);
void figure_arcs(markup *m, const molecule *shown);
void figure_dot_plot(markup *m, const molecule *shown);
void figure_folds(markup *m, const annotation *notes);
void figure_alignment(markup *m, const report_sampling *sampling);
/* A `note` is a line at the foot, and may be empty. */
void figure_tree(markup *m, const summary *result, const char *note);
void figure_network(markup *m, const summary *result, bool by_probability, const char *note);
void figure_traces(markup *m, const report_sampling *sampling);
void figure_agreement(markup *m, const report_sampling *sampling);

#endif
