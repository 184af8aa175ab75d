#include "scan/region_files.h"

#include <string.h>

#include "core/numbers.h"
#include "io/output.h"
#include "io/paths.h"

bf_status region_files_write(const char *directory, const genome_map *map, const region_list *found,
                             bf_error *err)
{
    output *table = output_create(path_join(directory, REGIONS_FILE).text);
    output *bed = output_create(path_join(directory, REGIONS_BED).text);
    output_text(table, "region\tfrom\tto\tp_value\tq_value\n");
    for (int k = 0; k < found->count; k++) {
        const region *own = &found->regions[k];
        output_format(table, "%d\t%d\t%d\t%.3g\t%.3g\n", k + 1, own->from + 1, own->to,
                      own->p_value, own->q_value);
    }
    /* Browsers index a file that is in the order of the positions. A score may be 1000 at most. */
    for (int place = 0; place < map->length; place++)
        for (const region *own = found->regions; own < found->regions + found->called; own++)
            if (own->from == place)
                output_format(bed, "%s\t%d\t%d\tregion_%d\t%.0f\t+\n",
                              map->sequences.sequences[map->reference].name, own->from, own->to,
                              (int)(own - found->regions) + 1,
                              min_real(-100 * log10(own->q_value), 1000));
    return output_finish(bed, output_close(table, err), err);
}

/* FROM is above TO on the other strand. */
static void name_by_place(const genome_map *map, excerpt part, family *into, int row)
{
    enum { ROOM = 16 };
    const sequence *whole = &map->sequences.sequences[part.sequence];
    const size_t size = strlen(whole->name) + ROOM;
    char *name = size <= MAX_NAME_BYTES ? POOL_NEW(&into->memory, char, size) : NULL;
    if (name == NULL)
        return;
    const bool is_turned = map->wholes[part.sequence].reversed;
    snprintf(name, size, "%s/%d-%d", whole->name,
             is_turned ? whole->length - part.from : part.from + 1,
             is_turned ? whole->length - part.to + 1 : part.to);
    family_rename(into, row, name);
}

bf_status region_input(const genome_map *map, const knowledge *known, const region *part,
                       input *out, bf_error *err)
{
    *out = (input){0};
    pool memory = {0};
    excerpt *parts = POOL_NEW(&memory, excerpt, map->sequences.count);
    if (parts == NULL)
        return error_memory(err);
    parts[0] = (excerpt){map->reference, part->from, part->to, false};
    int count = 1;
    for (int s = 0; s < map->sequences.count; s++) {
        const excerpt own = genome_map_excerpt(map, s, part->from, part->to);
        const int length = own.to - own.from;
        if (s != map->reference && 4 * length >= part->to - part->from && length <= MAX_LENGTH)
            parts[count++] = own;
    }
    bf_status status = family_of_excerpts(&out->family, &map->sequences, parts, count, err);
    if (status == BF_OK)
        status = knowledge_of_excerpts(&out->knowledge, known, parts, count, err);
    out->knowledge.anchor_count = 0;
    for (int row = 0; row < count && status == BF_OK; row++) {
        name_by_place(map, parts[row], &out->family, row);
        /* Known pairs and anchors may reach beyond the region, so only the profiles stay. */
        sequence_knowledge *own = &out->knowledge.sequences[row];
        own->structure = own->rule_partner = own->anchor = NULL;
        own->rule = NULL;
    }
    memory.failed |= out->family.memory.failed;
    return pool_finish(&memory, status, err);
}
