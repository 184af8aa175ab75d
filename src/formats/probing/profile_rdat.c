/* RDAT, the format of the RNA Mapping Database (Cordero, Lucks and Das 2012). Each line starts with
 * a tag. A file holds numbered experiments: REACTIVITY:N has a value for each entry of SEQPOS, and
 * ANNOTATION_DATA:N says what was done, as KEY:VALUE words that override those of ANNOTATION. An
 * entry of SEQPOS, such as G11 or 11, stands for base number 11 - OFFSET of SEQUENCE. */
#include "formats/probing/profile_table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/alphabet.h"
#include "io/name_list.h"
#include "io/utf8.h"
#include "io/words.h"

/* The tags from TAG_NOTES on always have an experiment's number, after a colon or a blank. */
enum { TAG_SEQUENCE, TAG_OFFSET, TAG_SEQPOS, TAG_MUTPOS, TAG_COMMON, TAG_NOTES, TAG_VALUES, TAGS };
static const char *const TAG_NAMES[TAGS] = {"SEQUENCE",
                                            "OFFSET",
                                            "SEQPOS",
                                            "MUTPOS",
                                            "ANNOTATION",
                                            "ANNOTATION_DATA DATA_ANNOTATION",
                                            "REACTIVITY AREA_PEAK DATA"};

static const char *const MODIFIERS[PROBES] = {"SHAPE 1M7 1M6 NMIA NAI NAI-N3 FAI 2A3 5NIA BzCN",
                                              "DMS"};

typedef struct {
    int tag, experiment; /* 0 for a line about the whole file */
    char *text;          /* what follows them */
    size_t line;
} tagged_line;

typedef struct {
    tagged_line *lines; /* sorted by by_tag */
    size_t count;
} rdat;

static int by_tag(const void *left, const void *right)
{
    const tagged_line *a = left, *b = right;
    return a->tag != b->tag ? a->tag - b->tag : a->experiment - b->experiment;
}

/* A line that the file lacks is empty. */
static tagged_line find_line(const rdat *self, int tag, int experiment)
{
    static char nothing[] = "";
    const tagged_line key = {tag, experiment, nothing, 0};
    const tagged_line *found = bsearch(&key, self->lines, self->count, sizeof key, by_tag);
    return found != NULL ? *found : key;
}

/* `self` must have room for every line of the text. */
static bf_status cut_lines(char *text, const char *source, rdat *self, bf_error *err)
{
    for (size_t line = 1; text != NULL; line++) {
        char *rest = strsep(&text, "\n"), *number = cut_word(&rest);
        const char *name = strsep(&number, ":");
        tagged_line found = {.line = line};
        while (found.tag < TAGS && !is_one_of(name, TAG_NAMES[found.tag]))
            found.tag++;
        if (found.tag == TAGS)
            continue;
        if (number == NULL && found.tag >= TAG_NOTES)
            number = cut_word(&rest);
        if (number != NULL && !word_to_count(number, &found.experiment))
            return error_at(err, source, line,
                            "write %s with its number, as in %s:1, and then tabs or blanks", name,
                            name);
        found.text = trim_blanks(rest);
        self->lines[self->count++] = found;
    }
    qsort(self->lines, self->count, sizeof *self->lines, by_tag);
    for (const tagged_line *at = self->lines + 1; at < self->lines + self->count; at++)
        if (by_tag(at - 1, at) == 0)
            return error_at(err, source, at->line,
                            "the line has the same tag as line %zu; keep one of them", at[-1].line);
    return BF_OK;
}

static const char *next_word(const char *text)
{
    return skip_blanks(text + strcspn(text, BLANKS));
}

/* What follows `key` in the first word that starts with it, or "". */
static const char *annotation(const rdat *self, int tag, int experiment, const char *key)
{
    const char *word = find_line(self, tag, experiment).text;
    while (*word != '\0' && !starts_with(word, key))
        word = next_word(word);
    return *word != '\0' ? word + strlen(key) : word;
}

/* Whether the text is empty, or its first word is among `words`. */
static bool is_unsaid_or(const char *text, const char *words)
{
    char word[32];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(text, BLANKS), text);
    return *text == '\0' || is_one_of(word, words);
}

/* In a library each experiment has a sequence of its own, which ends at a blank. Else "". */
static const char *own_bases(const rdat *self, int experiment)
{
    const char *bases = find_line(self, TAG_SEQUENCE, experiment).text;
    return *bases != '\0' ? bases : annotation(self, TAG_NOTES, experiment, "sequence:");
}

/* Whether the shorter of the two sequences is a part of the longer, as an empty one is. */
static bool one_holds_other(const char *bases, const sequence *molecule)
{
    const int length = (int)strcspn(bases, BLANKS), spare = length - molecule->length;
    const int shorter = spare < 0 ? length : molecule->length;
    for (int start = 0; start <= abs(spare); start++) {
        const char *letters = bases + (spare > 0 ? start : 0);
        const uint8_t *masks = molecule->masks + (spare < 0 ? start : 0);
        int k = 0;
        while (k < shorter && (mask_of_letter(letters[k]) & masks[k]) != 0)
            k++;
        if (k == shorter)
            return true;
    }
    return false;
}

/* Whether the experiment probed this sequence, and not a mutant of it, with this kind of probe. */
static bool is_wanted(const rdat *self, int experiment, const profile_table *table)
{
    const char *modifier = annotation(self, TAG_NOTES, experiment, "modifier:");
    if (*modifier == '\0')
        modifier = annotation(self, TAG_COMMON, 0, "modifier:");
    if (!is_unsaid_or(modifier, MODIFIERS[table->probe]) ||
        !is_unsaid_or(annotation(self, TAG_NOTES, experiment, "datatype:"), "REACTIVITY"))
        return false;
    const char *mutated = find_line(self, TAG_MUTPOS, 0).text;
    for (int k = 1; k < experiment && *mutated != '\0'; k++)
        mutated = next_word(mutated);
    return is_unsaid_or(mutated, "WT NaN") &&
           is_unsaid_or(annotation(self, TAG_NOTES, experiment, "mutation:"), "WT") &&
           one_holds_other(own_bases(self, experiment), table->molecule);
}

static void list_experiment(const rdat *self, int experiment, name_list *list)
{
    const char *notes = find_line(self, TAG_NOTES, experiment).text;
    char label[100];
    notes = *notes != '\0' ? notes : find_line(self, TAG_COMMON, 0).text;
    snprintf(label, sizeof label, "%d%s%.*s", experiment, *notes != '\0' ? " " : "",
             EXCERPT(notes));
    for (char *tab = label; (tab = strchr(tab, '\t')) != NULL;)
        *tab = ' ';
    name_list_add(list, label);
}

/* Several that fit may be replicates, or the RNA with and without its ligand; so none is chosen. */
static bf_status choose_experiment(const rdat *self, const profile_table *table, int *chosen,
                                   bf_error *err)
{
    name_list all = {0}, wanted = {0};
    for (const tagged_line *at = self->lines; at < self->lines + self->count; at++) {
        if (at->tag != TAG_VALUES)
            continue;
        list_experiment(self, at->experiment, &all);
        if (is_wanted(self, at->experiment, table))
            list_experiment(self, *chosen = at->experiment, &wanted);
    }
    const char *probe = probe_names[table->probe], *name = table->molecule->name;
    if (wanted.count == 0)
        return error_at(err, table->source, 0,
                        "no REACTIVITY line of this RDAT file (it has %s) is %s data of '%s' "
                        "itself; check the sequence, and the choice of --shape or --dms",
                        name_list_finish(&all), probe, name);
    if (wanted.count > 1)
        return error_at(err, table->source, 0,
                        "several REACTIVITY lines of this RDAT file are %s data of '%s' (%s); keep "
                        "one, or give replicates a file each",
                        probe, name, name_list_finish(&wanted));
    if (all.count > 1)
        warn(table->warnings,
             "%s: only REACTIVITY:%d of its %d experiments is used; the others are of other "
             "probes, mutants or sequences",
             table->source, *chosen, all.count);
    return BF_OK;
}

static bf_status take_experiment(const rdat *self, int experiment, profile_table *out,
                                 bf_error *err)
{
    const tagged_line offset_line = find_line(self, TAG_OFFSET, 0);
    tagged_line places = find_line(self, TAG_SEQPOS, 0);
    tagged_line values = find_line(self, TAG_VALUES, experiment);
    const char *own = own_bases(self, experiment);
    const char *bases = *own != '\0' ? own : find_line(self, TAG_SEQUENCE, 0).text;
    const double length = (double)strcspn(bases, BLANKS);
    double offset = 0, number;
    if (offset_line.line != 0 && !word_to_real(offset_line.text, &offset))
        return error_at(err, out->source, offset_line.line, "OFFSET must be a whole number");
    bf_status status = BF_OK;
    while (status == BF_OK && *skip_blanks(places.text) != '\0' &&
           *skip_blanks(values.text) != '\0') {
        const char *entry = cut_word(&places.text);
        const uint8_t stated = mask_of_letter(*entry);
        const double position = word_to_real(entry + (stated != 0), &number) ? number - offset : 0;
        const bool inside = position >= 1 && position <= length && position == floor(position);
        /* A library's SEQPOS is as long as its longest member, and has the letters of its first. */
        if (*own != '\0' && position > length) {
            cut_word(&values.text);
            continue;
        }
        profile_row row = {.position = inside ? (int)position : 0, .line = values.line};
        row.base = inside ? mask_of_letter(bases[row.position - 1]) : 0;
        row.base &= stated != 0 && *own == '\0' ? stated : MASK_ANY;
        if (row.base == 0)
            return error_at(err, out->source, places.line,
                            "'%.*s' in SEQPOS, less the OFFSET of %g, is no such base of SEQUENCE; "
                            "correct one of the three",
                            EXCERPT(entry), offset);
        status = profile_table_add(out, row, cut_word(&values.text), err);
    }
    if (status == BF_OK && (*skip_blanks(places.text) != '\0' || *skip_blanks(values.text) != '\0'))
        return error_at(err, out->source, values.line,
                        "REACTIVITY must have one value for each entry of SEQPOS; write NaN for "
                        "none");
    return status;
}

bf_status profile_rdat_parse(char *text, profile_table *out, bf_error *err)
{
    size_t lines = 1;
    for (const char *at = text; (at = strchr(at, '\n')) != NULL; at++)
        lines++;
    rdat self = {.lines = malloc(lines * sizeof *self.lines)};
    if (self.lines == NULL)
        return error_memory(err);
    int experiment = 0;
    bf_status status = cut_lines(text, out->source, &self, err);
    if (status == BF_OK)
        status = choose_experiment(&self, out, &experiment, err);
    if (status == BF_OK)
        status = take_experiment(&self, experiment, out, err);
    free(self.lines);
    return status;
}
