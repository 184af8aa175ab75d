#include "screen/findings.h"

#include <stdio.h>
#include <string.h>

#include "core/numbers.h"
#include "io/name_list.h"

enum { MOST_NAMED = 10 };

static void warn_of_families(const screening *found, const family *sequences,
                             const warning_sink *sink)
{
    int families = 0;
    for (int s = 0; s < sequences->count; s++)
        families = max_int(families, found->sequences[s].family);
    for (int number = 1; families > 1 && number <= min_int(families, MOST_NAMED); number++) {
        name_list names = {0};
        for (int s = 0; s < sequences->count; s++)
            if (found->sequences[s].family == number)
                name_list_add(&names, sequences->sequences[s].name);
        if (number == 1)
            warn(sink, "the input seems to hold %d families%s. Family 1, %s%s: %s", families,
                 found->effect == SCREENING_CUTS ? "" : ", and this job takes them as one",
                 found->sequences[0].family == 1 ? "that of the first sequence" : "the largest",
                 found->effect == SCREENING_CUTS ? ", is folded" : "", name_list_finish(&names));
        else if (names.count > 0)
            warn(sink, "family %d needs a job of its own: %s", number, name_list_finish(&names));
    }
}

/* False if there is nothing to say. With a null sink it says nothing. */
static bool warn_of_sequence(const screening *found, int s, const char *name,
                             const warning_sink *sink)
{
    const screened_sequence *own = &found->sequences[s];
    if (own->rotated)
        warn(sink,
             "'%s' looks rotated, like a circular RNA that was opened elsewhere, so only a part of "
             "it can be aligned; rotate it to start where the others do",
             name);
    else if (screening_turns(found, s))
        warn(sink,
             "'%s' is on the other strand, and counts as its reverse complement; add "
             "--adjust-direction to see it turned, with its alignment and pairs",
             name);
    else if (own->reversed && own->family <= 1)
        warn(sink,
             "'%s' fits the others far better as its reverse complement, but this job does not "
             "turn it; --adjust-direction does, unless you give constraints or data for it",
             name);
    else if (own->family == 0)
        warn(sink, "'%s' looks unrelated to the others, %s; --drop-outliers leaves it out", name,
             own->host == NO_HOST ? "and gets no conserved pairs" : "but still counts in this job");
    else
        return false;
    return true;
}

void findings_warn(const screening *found, const family *sequences, const warning_sink *sink)
{
    if (found->found_no_family)
        warn(sink, "no two of the sequences look related; they are treated as one family all the "
                   "same, so doubt the result");
    warn_of_families(found, sequences, sink);
    int count = 0;
    for (int s = 0; s < sequences->count; s++)
        count += warn_of_sequence(found, s, sequences->sequences[s].name,
                                  count < MOST_NAMED ? sink : NULL);
    if (count > MOST_NAMED)
        warn(sink, "in all, %d sequences look unrelated, reversed or rotated", count);
}

void findings_summarise(const screening *found, const family *sequences, const warning_sink *sink)
{
    enum { LEFT_OUT, TRIMMED, PLACED, KINDS };
    static const char *const phrases[KINDS][2] = {
        {"is not of the family", "are not of the family"},
        {"has flanks that stay unaligned", "have flanks that stay unaligned"},
        {"was not sampled, but was added to the result afterwards",
         "were not sampled, but were added to the result afterwards"}};
    int counts[KINDS] = {0};
    for (int s = 0; s < sequences->count; s++) {
        const screened_sequence *own = &found->sequences[s];
        const bool is_member = own->host != NO_HOST;
        counts[LEFT_OUT] += !is_member;
        counts[TRIMMED] +=
            is_member && own->sure_to - own->sure_from < sequences->sequences[s].length;
        counts[PLACED] += is_member && own->host != s;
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
