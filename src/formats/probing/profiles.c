#include "formats/probing/profiles.h"

#include <math.h>
#include <string.h>

#include "formats/probing/profile_fit.h"
#include "io/words.h"

static const char *const OPTIONS[PROBES] = {"--shape", "--dms"};

typedef struct {
    probe_kind probe;
    const family *sequences;
    const warning_sink *warnings;
    knowledge *known;
    int **replicates; /* by sequence and residue; null until the sequence has a file */
    double *latest;
    pool memory;
} profile_reader;

/* Cuts ",NUMBER" off the end. */
static bool cut_coefficient(char *text, double *value)
{
    char *comma = strrchr(text, ',');
    if (comma == NULL || !word_to_real(comma + 1, value))
        return false;
    *comma = '\0';
    return true;
}

/* Cuts the text at the '=' after a sequence's name. Names may hold '=', so the longest that fits is
 * taken. */
static int cut_name(char *text, const family *sequences)
{
    for (char *sign = strchr(text, '\0');
         (sign = memrchr(text, '=', (size_t)(sign - text))) != NULL;) {
        *sign = '\0';
        const int s = family_find(sequences, text);
        if (s >= 0)
            return s;
        *sign = '=';
    }
    return -1;
}

/* Leaves the path. False if the coefficients are unusable. */
static bool cut_coefficients(char *text, probing_profile *out)
{
    double extra;
    out->has_slope = cut_coefficient(text, &out->intercept);
    return !out->has_slope ||
           (cut_coefficient(text, &out->slope) && !cut_coefficient(text, &extra) &&
            fabs(out->slope) <= LARGEST_COEFFICIENT && fabs(out->intercept) <= LARGEST_COEFFICIENT);
}

/* Adds `latest` to the sequence's mean. */
static bf_status add_replicate(profile_reader *self, int s, probing_profile settings, bf_error *err)
{
    const int length = self->sequences->sequences[s].length;
    probing_profile *profile = &self->known->sequences[s].profiles[self->probe];
    if (self->replicates[s] == NULL || profile->reactivity == NULL) {
        self->replicates[s] = POOL_NEW(&self->memory, int, length);
        settings.reactivity = POOL_NEW(&self->known->memory, double, length);
        if (self->replicates[s] == NULL || settings.reactivity == NULL)
            return error_memory(err);
        *profile = settings;
    }
    for (int i = 0; i < length; i++) {
        int *count = &self->replicates[s][i];
        if (*count == 0)
            profile->reactivity[i] = self->latest[i];
        else if (!isnan(self->latest[i]))
            profile->reactivity[i] += (self->latest[i] - profile->reactivity[i]) / (*count + 1);
        *count += !isnan(self->latest[i]);
    }
    return BF_OK;
}

static bf_status take_value(profile_reader *self, const char *value, bf_error *err)
{
    const char *option = OPTIONS[self->probe];
    char *name = pool_text(&self->memory, value, strlen(value));
    if (name == NULL)
        return error_memory(err);
    const int s = cut_name(name, self->sequences);
    if (s < 0)
        return error_set(err, strchr(value, '=') != NULL ? BF_ERR_INPUT : BF_ERR_USAGE,
                         "%s %s: this must start with a sequence's name and '=', as in %s=FILE",
                         option, value, self->sequences->sequences[0].name);
    const sequence *molecule = &self->sequences->sequences[s];
    char *path = name + strlen(name) + 1;
    probing_profile settings = {0};
    if (!cut_coefficients(path, &settings))
        return error_set(err, BF_ERR_USAGE,
                         "%s %s: give both a slope and an intercept, up to %g kcal/mol and with "
                         "decimal points, as in NAME=FILE,1.8,-0.6",
                         option, value, LARGEST_COEFFICIENT);
    const probing_profile *earlier = &self->known->sequences[s].profiles[self->probe];
    if (earlier->reactivity != NULL && self->replicates[s] == NULL)
        return error_set(err, BF_ERR_INPUT, "%s %s: the job has reactivities for '%s' already",
                         option, value, molecule->name);
    if (earlier->reactivity != NULL &&
        (earlier->has_slope != settings.has_slope || earlier->slope != settings.slope ||
         earlier->intercept != settings.intercept))
        return error_set(err, BF_ERR_USAGE,
                         "%s %s: the files of '%s' are averaged, so give all of them the same "
                         "slope and intercept, or none",
                         option, value, molecule->name);
    profile_table table = {.probe = self->probe, .molecule = molecule, .warnings = self->warnings};
    bf_status status = profile_table_read(&table, path, err);
    if (status == BF_OK)
        status = profile_fit(&table, self->latest, err);
    buffer_free(&table.memory);
    return status == BF_OK ? add_replicate(self, s, settings, err) : status;
}

bf_status profiles_read(probe_kind probe, const char *const *values, int count,
                        const family *sequences, const warning_sink *warnings, knowledge *known,
                        bf_error *err)
{
    profile_reader self = {probe, sequences, warnings, .known = known};
    self.replicates = POOL_NEW(&self.memory, int *, sequences->count);
    self.latest = POOL_NEW(&self.memory, double, sequences->longest);
    bf_status status = self.memory.failed ? error_memory(err) : BF_OK;
    for (int k = 0; k < count && status == BF_OK; k++)
        status = take_value(&self, values[k], err);
    pool_free(&self.memory);
    return status;
}
