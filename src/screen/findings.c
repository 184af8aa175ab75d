#include "screen/findings.h"

#include <stdio.h>
#include <string.h>

#include "core/numbers.h"
#include "io/name_list.h"

enum { MOST_NAMED = 10 };

/* `number` is 0 for the main family. Returns how many sequences it has. */
static int list_family(const screening *found, const family *sequences, int number,
                       name_list *names)
{
    for (int s = 0; s < sequences->count; s++) {
        const screened_sequence *own = &found->sequences[s];
        if (number > 0 ? own->other_family == number : own->role != ROLE_OUTLIER)
            name_list_add(names, sequences->sequences[s].name);
    }
    return names->count;
}

static void warn_of_families(const screening *found, const family *sequences, bool applied,
                             const warning_sink *sink)
{
    int others = 0;
    for (int s = 0; s < sequences->count; s++)
        others = max_int(others, found->sequences[s].other_family);
    for (int number = 0; others > 0 && number <= min_int(others, MOST_NAMED); number++) {
        name_list names = {0};
        if (list_family(found, sequences, number, &names) == 0)
            continue;
        if (number == 0)
            warn(sink, "the input seems to hold %d families. %s: %s", others + 1,
                 applied ? "The result is that of the largest" : "The largest",
                 name_list_finish(&names));
        else
            warn(sink, "family %d, which needs a job of its own: %s", number + 1,
                 name_list_finish(&names));
    }
}

void findings_warn(const screening *found, const family *sequences, bool applied,
                   const warning_sink *sink)
{
    if (found->found_no_family)
        warn(sink, "no two of the sequences look related; they are treated as one family all the "
                   "same, so doubt the result");
    warn_of_families(found, sequences, applied, sink);
    const char *fate = applied ? "gets no pairs" : "still counts in this job";
    for (int s = 0, named = 0; s < sequences->count; s++) {
        const screened_sequence *own = &found->sequences[s];
        const char *name = sequences->sequences[s].name;
        if (own->role == ROLE_MEMBER || own->other_family > 0)
            continue;
        if (++named > MOST_NAMED) {
            warn(sink, "further sequences look unrelated or reversed; is this one family?");
            return;
        }
        if (own->role == ROLE_REVERSED)
            warn(sink,
                 "'%s' fits the others far better as its reverse complement, and %s; "
                 "--adjust-direction turns it",
                 name, fate);
        else
            warn(sink, "'%s' looks unrelated to the others, and %s; --drop-outliers leaves it out",
                 name, fate);
    }
}

void findings_summarise(const screening *found, const family *sequences, const warning_sink *sink)
{
    enum { LEFT_OUT, TRIMMED, COPIES, KINDS };
    static const char *const phrases[KINDS][2] = {
        {"is unrelated or reversed", "are unrelated or reversed"},
        {"has flanks that stay unaligned", "have flanks that stay unaligned"},
        {"is a near copy of another", "are near copies of others"}};
    int counts[KINDS] = {0};
    for (int s = 0; s < sequences->count; s++) {
        const screened_sequence *own = &found->sequences[s];
        counts[LEFT_OUT] += own->role != ROLE_MEMBER;
        counts[TRIMMED] += own->role == ROLE_MEMBER &&
                           own->sure_to - own->sure_from < sequences->sequences[s].length;
        counts[COPIES] += own->representative != s;
    }
    char text[200] = "";
    for (int kind = 0; kind < KINDS; kind++) {
        const size_t used = strlen(text);
        if (counts[kind] > 0)
            snprintf(text + used, sizeof text - used, "%s%d %s", used > 0 ? "; " : "", counts[kind],
                     phrases[kind][counts[kind] > 1]);
    }
    if (text[0] != '\0')
        warn(sink, "Of the %d sequences, %s. sequences.tsv has a row for each.", sequences->count,
             text);
}
