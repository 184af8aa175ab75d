#include "report/page/html_methods.h"

#include <inttypes.h>
#include <string.h>

#include "core/numbers.h"
#include "io/name_list.h"
#include "report/page/html_text.h"
#include "screen/curation.h"

static void write_seeds(markup *m, const report_sampling *sampling)
{
    for (int k = 0; k < sampling->seed_count; k++)
        markup_format(m, "%s%" PRIu64, k > 0 ? ", " : "", sampling->seeds[k]);
}

static void write_fixed_parts(markup *m, const report_sampling *sampling)
{
    if (sampling->fixed_alignment)
        markup_text(m, "The alignment was held fixed. ");
    if (sampling->fixed_structure)
        markup_text(m, "The structure was held fixed. ");
    if (sampling->fixed_topology)
        markup_format(m, "The %s held fixed. ",
                      sampling->fixed_lengths ? "tree was" : "splits of the given tree were");
}

/* The two options act before the job begins, so their warnings are the one record of them. */
static void write_curation(markup *m, const char *warnings)
{
    if (warnings != NULL && strstr(warnings, DROPPED_WARNING) != NULL)
        markup_text(m, "Unrelated sequences had been removed from the input. ");
    if (warnings != NULL && strstr(warnings, TURNED_WARNING) != NULL)
        markup_text(m, "Sequences on the other strand were reverse-complemented. ");
}

static void write_screening(markup *m, const report_subject *subject)
{
    const summary *members = subject->result;
    const family *given = subject->sampling->input->family;
    const int core = members->sampled->count;
    name_list left_out = {0};
    int trimmed = 0;
    for (int s = 0; s < given->count; s++) {
        trimmed += has_flanks(subject->sampling, s);
        if (subject->sampling->member_of[s] < 0)
            name_list_add(&left_out, given->sequences[s].name);
    }
    if (left_out.count > 0) {
        markup_format(m, "We left out %d more as not of the family (", left_out.count);
        markup_text(m, name_list_finish(&left_out));
        markup_text(m, "). ");
    }
    write_curation(m, subject->sampling->warnings);
    if (trimmed > 0)
        markup_format(m, "Flanks without homology were removed from %d sequence%s. ", trimmed,
                      plural(trimmed));
    if (core < members->family->count)
        markup_format(m,
                      "We sampled %d representative sequences, and placed each of the others "
                      "into those samples by its own bases. ",
                      core);
}

typedef enum { KNOWN_STRUCTURE, CONSTRAINTS, ANCHORS, STORED_ENERGIES, KINDS } knowledge_kind;

static bool has_kind(const sequence_knowledge *known, knowledge_kind kind)
{
    const void *parts[KINDS] = {known->structure, known->rule, known->anchor, known->shape_energy};
    return parts[kind] != NULL;
}

/* One sentence for all the profiles of a probe that entered in the same way as `like`. */
static void write_profiles(markup *m, const report_sampling *sampling, probe_kind probe,
                           const probing_profile *like)
{
    name_list names = {0};
    for (int s = 0; s < sampling->known->count; s++) {
        const probing_profile *own = &sampling->known->sequences[s].profiles[probe];
        if (own->reactivity == NULL || own->has_slope != like->has_slope ||
            (own->has_slope && (own->slope != like->slope || own->intercept != like->intercept)))
            continue;
        if (own != like && names.count == 0)
            return; /* the first of them has the sentence */
        name_list_add(&names, sampling->input->family->sequences[s].name);
    }
    markup_format(m, "%s reactivities of ", probe_names[probe]);
    markup_text(m, name_list_finish(&names));
    if (like->has_slope)
        markup_format(
            m, " entered as pseudo-energies, with a slope of %g and an intercept of %g kcal/mol. ",
            like->slope, like->intercept);
    else
        markup_text(m, sampling->fits_probing ? " entered through a fitted likelihood. "
                                              : " entered as pseudo-energies. ");
}

static void write_knowledge(markup *m, const report_sampling *sampling)
{
    static const char *const sentences[KINDS] = {
        "Structures were taken as known for ", "Pairing constraints were given for ",
        "Alignment anchors were given for ", "SHAPE reactivities entered as pseudo-energies for "};
    for (knowledge_kind kind = 0; kind < KINDS; kind++) {
        name_list names = {0};
        for (int s = 0; s < sampling->known->count; s++)
            if (has_kind(&sampling->known->sequences[s], kind))
                name_list_add(&names, sampling->input->family->sequences[s].name);
        if (names.count == 0)
            continue;
        markup_text(m, sentences[kind]);
        markup_text(m, name_list_finish(&names));
        markup_text(m, ". ");
    }
    for (int s = 0; s < sampling->known->count; s++)
        for (probe_kind probe = 0; probe < PROBES; probe++)
            if (sampling->known->sequences[s].profiles[probe].reactivity != NULL)
                write_profiles(m, sampling, probe, &sampling->known->sequences[s].profiles[probe]);
}

static void write_test(markup *m, const evidence *found)
{
    static const char *const outcomes[EVIDENCE_VERDICTS] = {
        "supported a conserved structure", "did not support a conserved structure",
        "was uninformative about a conserved structure"};
    markup_format(m,
                  " A test against %d column shuffles of %s alignment of %d sequence%s%s %s "
                  "(p = %.2g). The covariation of each pair of columns was tested on a parsimony "
                  "tree of that alignment, at an E-value of %g.",
                  found->shuffles, found->is_of_given_alignment ? "the given" : "an",
                  found->sequences, plural(found->sequences),
                  found->is_of_given_alignment ? "" : ", made without regard to structure,",
                  outcomes[found->verdict], found->p_value, PAIR_SIGNIFICANCE);
    markup_text(m, " Each sequence's own pairs were added by McCaskill's method, given the sampled "
                   "conserved ones.");
}

static void write_methods_paragraph(markup *m, const report_subject *subject)
{
    const report_sampling *sampling = subject->sampling;
    size_t burn_in = 0;
    for (int run = 0; run < sampling->runs; run++)
        burn_in += sampling->traces[run].burn_in;
    markup_open(m, "blockquote");
    markup_format(m,
                  "We analysed %d RNA sequence%s with braidfold " BF_VERSION
                  " (The braidfold authors), which samples "
                  "secondary structure (pseudoknots included), alignment and tree from their "
                  "joint posterior by Markov chain Monte Carlo, after Meyer and Miklós (2007). "
                  "The model was “",
                  subject->result->family->count, plural(subject->result->family->count));
    markup_text(m, sampling->model);
    markup_text(m, "”. ");
    write_screening(m, subject);
    write_knowledge(m, sampling);
    write_fixed_parts(m, sampling);
    markup_format(m, "We made %d %srun%s", sampling->runs, sampling->runs > 1 ? "independent " : "",
                  plural(sampling->runs));
    if (sampling->chains > 1)
        markup_format(m, " of %d tempered chains", sampling->chains);
    if (sampling->thin > 1)
        markup_format(m, ", sampling every %" PRIu64 " sweeps", sampling->thin);
    markup_format(m,
                  ". After a burn-in of %zu sample%s in all, %d remained. The sampling %s "
                  "braidfold's checks of convergence%s.",
                  burn_in, plural((long long)burn_in), subject->result->samples,
                  sampling->converged || sampling->structure_settled ? "passed" : "did not pass",
                  !sampling->converged && sampling->structure_settled
                      ? " for the structure, but not for all other parts"
                      : "");
    if (summary_is_of_one(subject->result)) {
        markup_text(m, " No homologue was used, so only the structure was sampled. Further pairs "
                       "were added by McCaskill's method.");
    } else {
        markup_text(m, " Trees were summarised as a majority-rule consensus and as a consensus "
                       "network (Holland and Moulton 2003).");
        write_test(m, sampling->evidence);
    }
    markup_close(m);
}

void html_methods(markup *m, const report_subject *subject)
{
    static const char *const references[] = {
        "The braidfold authors. braidfold, version " BF_VERSION " (software).",
        "Meyer IM, Miklós I (2007) SimulFold: simultaneously inferring RNA structures including "
        "pseudoknots, alignments, and trees using a Bayesian MCMC framework. PLoS Comput Biol "
        "3(8): e149. doi:10.1371/journal.pcbi.0030149",
        "Holland B, Moulton V (2003) Consensus networks: a method for visualising "
        "incompatibilities in collections of trees. In: Algorithms in Bioinformatics (WABI 2003), "
        "165–176. Springer."};
    const report_sampling *sampling = subject->sampling;
    markup_open(m, "dl");
    markup_element(m, "dt", "Command");
    markup_open(m, "dd");
    markup_element(m, "code", sampling->command);
    markup_close(m);
    markup_element(m, "dt", "Version");
    markup_element(m, "dd", "braidfold " BF_VERSION);
    markup_element(m, "dt", "Model");
    markup_element(m, "dd", sampling->model);
    if (sampling->seed_count > 0) {
        markup_element(m, "dt", sampling->seed_count > 1 ? "Seeds" : "Seed");
        markup_open(m, "dd");
        write_seeds(m, sampling);
        markup_close(m);
    }
    markup_close(m);
    markup_element(m, "h3", "For a methods section");
    write_methods_paragraph(m, subject);
    markup_element(m, "h3", "What to cite");
    markup_open(m, "ul");
    for (int k = 0; k < COUNT_OF(references); k++)
        markup_element(m, "li", references[k]);
    markup_close(m);
}
