#include "fold/mccaskill.h"

#include "core/numbers.h"
#include "core/sparse_build.h"
#include "core/structure.h"
#include "fold/fold_tables.h"

static int given_partner(const sequence_knowledge *known, int i)
{
    if (known != NULL && known->structure != NULL)
        return known->structure[i];
    return known != NULL && known->rule != NULL ? known->rule_partner[i] : UNPAIRED;
}

/* `tables` is null if only given pairs count. */
static void add_row(sparse_builder *builder, const fold_request *request, const fold_tables *tables,
                    int i)
{
    const int partner = given_partner(request->known, i);
    if (partner > i)
        sparse_add(builder, i, partner, 1);
    if (partner != UNPAIRED || tables == NULL)
        return;
    for (int d = 1; d <= tables->span && i + d < tables->length; d++) {
        const double probability = fold_row(tables, tables->paired, d)[i];
        if (probability >= request->cutoff)
            sparse_add(builder, i, i + d, (float)min_real(probability, 1));
    }
}

bf_status mccaskill_fold(const fold_request *request, pool *memory, sparse_matrix *pairs,
                         double *free_energy, bf_error *err)
{
    fold_tables *tables = NULL;
    double log_total = 0;
    if (request->known == NULL || request->known->structure == NULL) {
        tables = fold_tables_create(request);
        if (tables == NULL)
            return error_memory(err);
        log_total = fold_inside(tables);
        fold_outside(tables);
    }
    if (free_energy != NULL)
        *free_energy = -THERMAL_ENERGY * log_total;

    sparse_builder builder = {0};
    for (int i = 0; i < request->sequence->length; i++)
        add_row(&builder, request, tables, i);
    *pairs = sparse_finish(&builder, request->sequence->length, memory);
    if (tables != NULL)
        pool_free(&tables->memory);
    return memory->failed ? error_memory(err) : BF_OK;
}
