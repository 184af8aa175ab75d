/* What the user knows, under any model: constraints and anchors rule states out; known pairs and
 * SHAPE reactivities favour a consensus that agrees with them. */
#ifndef BF_POSTERIOR_TERMS_KNOWLEDGE_TERM_H
#define BF_POSTERIOR_TERMS_KNOWLEDGE_TERM_H
#include "posterior/term.h"

extern const term knowledge_term;

#endif
