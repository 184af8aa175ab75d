/* The file is a line of text that names the format and its version, the data as code_checkpoint
 * lays it out, and a CRC-32 of both. */
#include "store/checkpoint.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#include "store/migration.h"
#include "store/plan.h"

static const char signature[] = "braidfold checkpoint ";
enum { SIGNATURE_SIZE = sizeof signature - 1, HEADER_SIZE = SIGNATURE_SIZE + 2 };
enum { CHECKSUM_SIZE = 4, TWISTER_SIZE = 4 * TWISTER_WORDS };

static void code_count(codec *data, uint64_t *count)
{
    codec_whole(data, count, sizeof *count);
}

static void code_twister(codec *data, twister *rng)
{
    uint64_t any_bits = 0;
    for (int k = 0; k < TWISTER_WORDS; k++) {
        uint64_t word = rng->words[k];
        codec_whole(data, &word, sizeof(uint32_t));
        rng->words[k] = (unsigned long)word;
        any_bits |= k > 0 ? word : 0;
    }
    codec_int(data, &rng->next, 0, TWISTER_WORDS);
    data->failed |= any_bits == 0; /* an all-zero generator would give zeros for ever */
}

static void code_chain(codec *data, saved_chain *saved)
{
    codec_real(data, &saved->rung.spacing, 0, 1);
    code_count(data, &saved->rung.proposed);
    code_count(data, &saved->rung.accepted);
    codec_int(data, &saved->rung.leg, TRIP_NOT_BEGUN, TRIP_BACK);
    code_twister(data, &saved->rng);
    codec_int(data, &saved->move_count, 0, MAX_MOVES);
    for (int m = 0; m < saved->move_count; m++) {
        saved_move *entry = &saved->moves[m];
        codec_bytes(data, entry->name, NAME_SIZE - 1);
        codec_real(data, &entry->step, 0, DBL_MAX);
        code_count(data, &entry->proposed);
        code_count(data, &entry->accepted);
    }
    codec_state(data, &saved->state);
}

static void code_run(codec *data, saved_run *saved, int chains)
{
    for (sample_file which = 0; which < SAMPLE_FILES; which++)
        code_count(data, &saved->sizes.of[which]);
    code_twister(data, &saved->rng);
    code_count(data, &saved->round_trips);
    saved->chains =
        codec_array(data, saved->chains, (size_t)chains, sizeof(saved_chain), TWISTER_SIZE);
    for (int k = 0; k < chains && !data->failed; k++)
        code_chain(data, &saved->chains[k]);
}

static void code_checkpoint(codec *data, checkpoint *self)
{
    code_count(data, &self->identity);
    code_count(data, &self->done);
    code_count(data, &self->thin);
    data->failed |= self->thin == 0;
    codec_int(data, &self->run_count, 1, MAX_RUNS);
    codec_int(data, &self->chain_count, 1, MAX_CHAINS);
    codec_int(data, &self->tree_chains, 0, 1);
    self->runs =
        codec_array(data, self->runs, (size_t)self->run_count, sizeof(saved_run), TWISTER_SIZE);
    for (int r = 0; r < self->run_count && !data->failed; r++)
        code_run(data, &self->runs[r], self->chain_count + self->tree_chains);
}

bf_status checkpoint_write(const char *directory, checkpoint *self, bf_error *err)
{
    codec data = {.out = output_create(path_join(directory, CHECKPOINT_FILE).text)};
    char header[HEADER_SIZE + 1];
    snprintf(header, sizeof header, "%s%d\n", signature, CHECKPOINT_FORMAT_VERSION);
    codec_bytes(&data, header, HEADER_SIZE);
    code_checkpoint(&data, self);
    uint64_t checksum = data.checksum;
    codec_whole(&data, &checksum, CHECKSUM_SIZE);
    return output_close(data.out, err);
}

static bool is_intact(const uint8_t *bytes, size_t size)
{
    if (size < HEADER_SIZE + CHECKSUM_SIZE || memcmp(bytes, signature, SIGNATURE_SIZE) != 0)
        return false;
    codec tail = {.next = bytes + size - CHECKSUM_SIZE, .left = CHECKSUM_SIZE};
    uint64_t checksum = 0;
    codec_whole(&tail, &checksum, CHECKSUM_SIZE);
    return checksum == crc32_z(0, bytes, size - CHECKSUM_SIZE);
}

bf_status checkpoint_parse(const uint8_t *bytes, size_t size, const char *source, checkpoint *out,
                           bf_error *err)
{
    *out = (checkpoint){0};
    if (is_intact(bytes, size)) {
        codec data = {.next = bytes + HEADER_SIZE,
                      .left = size - HEADER_SIZE - CHECKSUM_SIZE,
                      .memory = &out->memory};
        if (bytes[SIGNATURE_SIZE + 1] != '\n' ||
            !migrate_checkpoint(bytes[SIGNATURE_SIZE] - '0', &data))
            return error_at(err, source, 0,
                            "a newer braidfold wrote this checkpoint; resume with that version, or "
                            "start again with --force");
        code_checkpoint(&data, out);
        if (!data.failed && data.left == 0)
            return BF_OK;
    }
    const bool out_of_memory = out->memory.failed;
    checkpoint_free(out);
    return out_of_memory ? error_memory(err)
                         : error_at(err, source, 0,
                                    "the checkpoint is cut short or damaged; put back a copy, or "
                                    "start again with --force ('braidfold summarize' can still "
                                    "use the samples)");
}

bf_status checkpoint_read(const char *directory, checkpoint *out, bf_error *err)
{
    *out = (checkpoint){0};
    const path_text path = path_join(directory, CHECKPOINT_FILE);
    FILE *file = fopen(path.text, "rbe");
    struct stat found;
    uint8_t *bytes = NULL;
    size_t size = 0;
    if (file != NULL && fstat(fileno(file), &found) == 0)
        bytes = malloc((size_t)found.st_size + 1);
    if (bytes != NULL)
        size = fread(bytes, 1, (size_t)found.st_size, file);
    const bf_status status = bytes == NULL || ferror(file)
                                 ? paths_failure("read", path.text, err)
                                 : checkpoint_parse(bytes, size, path.text, out, err);
    free(bytes);
    if (file != NULL)
        fclose(file);
    return status;
}

bf_status checkpoint_refuse_foreign(const char *directory, bf_error *err)
{
    return error_at(err, path_join(directory, CHECKPOINT_FILE).text, 0,
                    "the checkpoint belongs to another job; put back this folder's own, or start "
                    "again with --force");
}

void checkpoint_free(checkpoint *self)
{
    pool_free(&self->memory);
    *self = (checkpoint){0};
}
