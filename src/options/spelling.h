/* Finds the word that a mistyped one most likely stands for. */
#ifndef BF_OPTIONS_SPELLING_H
#define BF_OPTIONS_SPELLING_H

typedef struct {
    const char *typed;
    const char *best; /* null while no word is near enough */
    int distance;
} spelling;

spelling spelling_start(const char *typed);
void spelling_offer(spelling *self, const char *word);

#endif
