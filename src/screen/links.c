#include "screen/links.h"

#include <string.h>

#include "core/numbers.h"

/* Few hits are given on the wrong strand. */
static const double REVERSED_COST = 2.5;
/* Only scores between these get the dearer second look. */
static const double HOPELESS = -6, BEYOND_DOUBT = 30;
/* A higher score needs no decoy. */
static const double SURE_LINK = 10;
/* The share of strangers that a word brought in, and the longest word that chance gives. */
static const double WORD_SHARE = 0.3;
enum { LONGEST_WORD = 18 };
enum { ROWS_COMPARED = 8 };

/* A search returns chance hits for a word that they share with the query. So a stranger may have
 * one: these are the log odds by which that makes the sequence likelier than a random one. */
static double log_odds_of_word(const sequence *query, const sequence *hit)
{
    uint8_t run[2][MAX_LENGTH + 1]; /* the length of the shared word that ends at each residue */
    memset(run[0], 0, (size_t)hit->length + 1);
    run[1][0] = 0;
    uint8_t longest = 0;
    for (int i = 0; i < query->length; i++) {
        const uint8_t *before = run[i % 2], mask = query->masks[i];
        uint8_t *here = run[1 - i % 2];
        for (int j = 0; j < hit->length; j++) {
            here[j + 1] = hit->masks[j] == mask ? before[j] + (before[j] < LONGEST_WORD) : 0;
            longest = here[j + 1] > longest ? here[j + 1] : longest;
        }
    }
    /* A word that is a third of a sequence is a relative's. */
    if (3 * longest > min_int(query->length, hit->length))
        return 0;
    return log1p(WORD_SHARE * pow(BASES, longest) / query->length / hit->length);
}

link link_sequence(profile_aligner *aligner, const pile *rows, const family strands[2], int s)
{
    const double given = profile_score(aligner, &rows->profile, &strands[0].sequences[s]);
    const double turned = profile_score(aligner, &rows->profile, &strands[1].sequences[s]);
    link found = {max_real(given, turned - REVERSED_COST), turned - REVERSED_COST > given, NAN};
    if (found.score < SURE_LINK)
        found.contrast = given - turned;
    if (found.score > BEYOND_DOUBT || found.score < HOPELESS)
        return found;
    const sequence *bases = &strands[found.reversed].sequences[s];
    if (rows->profile.stack_count > 0)
        found.score =
            profile_align(aligner, &rows->profile, bases) - found.reversed * REVERSED_COST;
    const double word = s != 0 ? log_odds_of_word(strands->sequences, bases) : 0;
    found.score -= word;
    found.contrast -= found.reversed ? -word : word;
    return found;
}

const sequence *other_strand(const family strands[2], const sequence *bases)
{
    const sequence *given = strands[0].sequences;
    const bool is_reversed = bases < given || bases >= given + strands->count;
    return &strands[!is_reversed].sequences[bases - strands[is_reversed].sequences];
}

/* The mean score of some rows against a profile, as given or turned. */
static double score_rows(profile_aligner *aligner, const pile *rows, const profile *columns,
                         const family strands[2], bool turned)
{
    const int count = min_int(rows->count, ROWS_COMPARED);
    double sum = 0;
    for (int k = 0; k < count; k++) {
        const sequence *given = rows->rows[k * rows->count / count].sequence;
        const sequence *bases = turned ? other_strand(strands, given) : given;
        sum += columns->stack_count > 0 ? profile_align(aligner, columns, bases)
                                        : profile_score(aligner, columns, bases);
    }
    return sum / count;
}

/* The richer profile counts more. The best row would not do for the mean: among many, one always
 * fits by chance. A preference for one strand is a further sign, since strangers have none. */
link link_piles(profile_aligner *aligner, const pile *a, const pile *b, const family strands[2])
{
    const double contrast_share = 0.25;
    const double say_of_a = a->effective_count / (a->effective_count + b->effective_count);
    double scores[2];
    for (int turned = 0; turned < 2; turned++)
        scores[turned] = say_of_a * score_rows(aligner, b, &a->profile, strands, turned) +
                         (1 - say_of_a) * score_rows(aligner, a, &b->profile, strands, turned);
    const double contrast = scores[0] - scores[1];
    const bool reversed = contrast < -REVERSED_COST;
    return (link){scores[reversed] - reversed * REVERSED_COST + contrast_share * fabs(contrast),
                  reversed, contrast};
}
