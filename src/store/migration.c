#include "store/migration.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/knowledge_file.h"
#include "io/words.h"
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
    json_t *lacking = json_pack("{s:s, s:i, s:b}", "warnings", "", "until", UNTIL_ALL, "built_in",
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

bool migrate_checkpoint(int version, codec *reader)
{
    reader->lacks_polytomies = version == 1;
    return version >= 1 && version <= CHECKPOINT_FORMAT_VERSION;
}
