#include "report/catalogue.h"

#include "report/shortlist.h"

const char *catalogue_name(figure_kind kind)
{
    static const char *const names[FIGURE_KINDS] = {
        "consensus",      "structure",           "arcs",   "dot-plot", "folds", "alignment", "tree",
        "network-length", "network-probability", "traces", "agreement"};
    return names[kind];
}

bool catalogue_has(const report_subject *subject, figure_kind kind)
{
    const report_sampling *sampling = subject->sampling;
    if (kind == FIGURE_AGREEMENT)
        return sampling->runs > 1 && sampling->agreement_count > 0;
    if (kind >= FIGURE_ALIGNMENT && kind <= FIGURE_NETWORK_PROBABILITY)
        return !summary_is_of_one(subject->result);
    return kind != FIGURE_TRACES || sampling->runs > 0;
}

static void draw_relations(markup *m, const report_subject *subject, figure_kind kind)
{
    const shortlist shown =
        kind == FIGURE_TREE ? shortlist_of_members(subject->sampling, MOST_SHOWN, "consensus.nwk")
                            : shortlist_of_sampled(subject->result);
    pool memory = {0};
    const summary *few = shortlist_restrict(&shown, subject->result, kind != FIGURE_TREE, &memory);
    if (markup_has_memory(m, &memory)) {
        if (kind == FIGURE_TREE)
            figure_tree(m, few, shown.note);
        else
            figure_network(m, few, kind == FIGURE_NETWORK_PROBABILITY, shown.note);
    }
    pool_free(&memory);
}

void catalogue_draw(markup *m, const report_subject *subject, figure_kind kind)
{
    switch (kind) {
    case FIGURE_CONSENSUS:
        figure_consensus(m, subject->sampling->notes, subject->sampling->id);
        break;
    case FIGURE_STRUCTURE:
        figure_structure(m, &subject->shown);
        break;
    case FIGURE_ARCS:
        figure_arcs(m, &subject->shown);
        break;
    case FIGURE_DOT_PLOT:
        figure_dot_plot(m, &subject->shown);
        break;
    case FIGURE_FOLDS:
        figure_folds(m, subject->sampling->notes);
        break;
    case FIGURE_ALIGNMENT:
        figure_alignment(m, subject->sampling);
        break;
    case FIGURE_TREE:
    case FIGURE_NETWORK_LENGTH:
    case FIGURE_NETWORK_PROBABILITY:
        draw_relations(m, subject, kind);
        break;
    case FIGURE_TRACES:
        figure_traces(m, subject->sampling);
        break;
    default:
        figure_agreement(m, subject->sampling);
    }
}
