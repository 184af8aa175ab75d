/* RNAML and phyloXML. */
#ifndef BF_FORMATS_XML_WRITE_H
#define BF_FORMATS_XML_WRITE_H
#include "core/family.h"
#include "core/structure.h"
#include "formats/newick.h"
#include "io/output.h"

/* A whole file, with one molecule and one structure for each of `count` sequences. */
void rnaml_write(output *out, const sequence *molecules, const structure *structures, int count);
void phyloxml_write(output *out, const clade_tree *self, bool rooted, const family *sequences);

#endif
