/* What leaves a scan: the tables of its regions, and each region as the input of a job. */
#ifndef BF_SCAN_REGION_FILES_H
#define BF_SCAN_REGION_FILES_H
#include "scan/regions.h"

#define REGIONS_FILE "regions.tsv"
#define REGIONS_BED "regions.bed"

/* The first has all regions, and the second the called ones. */
bf_status region_files_write(const char *directory, const genome_map *map, const region_list *found,
                             bf_error *err);

/* The reference comes first. Sequences are named NAME/FROM-TO, and keep their probing data.
 * Free *out even on failure. */
bf_status region_input(const genome_map *map, const knowledge *known, const region *part,
                       input *out, bf_error *err);

#endif
