#include "store/migration.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/numbers.h"
#include "formats/knowledge_file.h"
#include "io/words.h"
#include "store/screening_file.h"
#include "store/setup.h"

/* Only the command tells whether the job was given a prior file. */
static bool asked_for_built_in(const char *command)
{
    const char *option = command != NULL ? strstr(command, " --model") : NULL;
    char name[NAME_SIZE] = "";
    if (option != NULL)
        sscanf(option, " --model%*[ =]%31s", name);
    return option == NULL || is_built_in_name(name);
}

bf_status migrate_options(json_t *document, const char *path, bf_error *err)
{
    const json_int_t version = json_integer_value(json_object_get(document, "format_version"));
    if (version > RUN_FORMAT_VERSION)
        return error_at(err, path, 0, "a newer braidfold wrote this folder; use that version");
    json_t *results = json_object_get(document, "results");
    if (version == RUN_FORMAT_VERSION || !json_is_object(results))
        return BF_OK;
    const char *command = json_string_value(json_object_get(document, "command"));
    json_t *lacking = json_pack("{s:s, s:i, s:i, s:b}", "warnings", "", "representatives",
                                DEFAULT_REPRESENTATIVES, "until", UNTIL_ALL, "built_in",
                                asked_for_built_in(command));
    const bool done =
        json_object_update_missing(document, lacking) == 0 &&
        json_object_update_missing_new(results, json_pack("{s:s}", "reference", "")) == 0;
    json_decref(lacking);
    return done ? BF_OK : error_memory(err);
}

/* Solves energy = slope ln(reactivity + 1) + intercept. Any slope, with an intercept that is at
 * most the least energy, gives the same energies back; the usual ones give the user's own
 * reactivities too. An energy of 0 stood for no data. */
static void write_energies_as_profile(output *out, const char *energies)
{
    const double slope = 1.8;
    double intercept = -0.6;
    const char *end;
    for (const char *next = energies;; next = end) {
        const double energy = real_parse(next, &end);
        if (end == next)
            break;
        intercept = fmin(intercept, energy);
    }
    output_format(out, "%s %.17g %.17g", probe_names[PROBE_SHAPE], slope, intercept);
    for (;; energies = end) {
        const double energy = real_parse(energies, &end);
        if (end == energies)
            break;
        if (energy == 0)
            output_text(out, " nan");
        else
            output_format(out, " %.17g", expm1((energy - intercept) / slope));
    }
    output_format(out, "%s\n", energies);
}

bf_status migrate_constraints(char **text, bf_error *err)
{
    static const char header[] = "# braidfold knowledge 1\n", energies[] = "shape ";
    if (strncmp(*text, header, strlen(header)) != 0)
        return BF_OK;
    char *old = *text;
    output *out = output_collect(text);
    output_text(out, KNOWLEDGE_HEADER "\n");
    for (char *rest = old + strlen(header); rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        if (strncmp(line, energies, strlen(energies)) == 0)
            write_energies_as_profile(out, line + strlen(energies));
        else
            output_format(out, "%s\n", line);
    }
    free(old);
    return output_close(out, err);
}

/* False for a row that is damaged. A sequence on the other strand was no member. */
static bool read_screened_1(char *line, int count, screened_sequence *out)
{
    const char *role = cut_word(&line);
    int first, representative, other_family, first_sure;
    int *const fields[] = {&first,        &out->to,    &representative,
                           &other_family, &first_sure, &out->sure_to};
    for (int k = 0; k < COUNT_OF(fields); k++)
        if (!word_to_count(cut_word(&line), fields[k]))
            return false;
    const bool is_member = strcmp(role, "member") == 0;
    *out = (screened_sequence){is_member ? 1 : other_family + (other_family > 0),
                               strcmp(role, "reversed") == 0,
                               .host = is_member ? representative - 1 : NO_HOST,
                               first - 1,
                               out->to,
                               first_sure - 1,
                               out->sure_to};
    return representative >= 1 && representative <= count;
}

/* The samples hold every member, so each becomes its own host. Near copies share a weight. */
static void sample_all_members(screening *found, const family *sequences, int *sharers)
{
    int representatives = 0;
    for (int s = 0; s < sequences->count; s++)
        if (found->sequences[s].host != NO_HOST)
            representatives += sharers[found->sequences[s].host]++ == 0;
    found->effect = representatives < 2 ? SCREENING_ADVISES : found->effect;
    for (int s = 0; s < sequences->count; s++) {
        screened_sequence *own = &found->sequences[s];
        const int length = sequences->sequences[s].length;
        if (found->effect == SCREENING_ADVISES)
            *own = (screened_sequence){own->family,       own->reversed,
                                       .host = s,         .to = length,
                                       .sure_to = length, .weight = 1.0 / sequences->count};
        else if (own->host != NO_HOST)
            own->weight = 1.0 / representatives / sharers[own->host];
        own->host = own->host != NO_HOST ? s : NO_HOST;
    }
}

bf_status migrate_screening(char **text, const family *sequences, bool applied, bf_error *err)
{
    static const char header[] = "braidfold screening 1\n";
    if (strncmp(*text, header, strlen(header)) != 0)
        return BF_OK;
    screening found;
    bf_status status = screening_keep_all(sequences, &found, err);
    int *sharers = POOL_NEW(&found.memory, int, sequences->count), s = 0;
    found.effect = applied ? SCREENING_CUTS : SCREENING_ADVISES;
    status = status == BF_OK && sharers == NULL ? error_memory(err) : status;
    char *old = *text;
    for (char *rest = old + strlen(header); rest != NULL && status == BF_OK;) {
        char *line = strsep(&rest, "\n");
        found.found_no_family |= strcmp(line, "no_family") == 0;
        s += s < sequences->count && read_screened_1(line, sequences->count, &found.sequences[s]);
    }
    if (status == BF_OK && s == sequences->count) {
        output *out = output_collect(text);
        sample_all_members(&found, sequences, sharers);
        screening_write(out, &found, sequences);
        status = output_close(out, err);
    }
    if (*text != old)
        free(old);
    screening_free(&found);
    return status;
}

bool migrate_checkpoint(int version, codec *reader)
{
    reader->lacks_polytomies = version == 1;
    return version >= 1 && version <= CHECKPOINT_FORMAT_VERSION;
}
