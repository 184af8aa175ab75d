/* summary.json; docs/runs.md describes its fields. */
#ifndef BF_RUN_SUMMARY_JSON_H
#define BF_RUN_SUMMARY_JSON_H
#include "run/conclusion.h"

enum { SUMMARY_FORMAT_VERSION = 1 };

bf_status summary_json_write(const conclusion *from, const char *draft, bf_error *err);

#endif
