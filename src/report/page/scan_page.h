/* The report of a scan. */
#ifndef BF_REPORT_SCAN_PAGE_H
#define BF_REPORT_SCAN_PAGE_H
#include "scan/regions.h"

typedef struct {
    const genome_map *map;
    const region_list *found;
    const char *command;
    const char *warnings; /* a line for each; may be empty */
} scan_subject;

/* Writes report.html, which shows the diagrams that lie in the regions' own folders. */
bf_status scan_page_write(const char *directory, const scan_subject *subject, bf_error *err);

#endif
