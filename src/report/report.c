#include "report/report.h"

#include "io/paths.h"
#include "report/page/html_page.h"
#include "summary/result_files.h"

#define PAGE_FILE "report.html"
#define FIGURE_FOLDER "figures"

static bf_status write_page(const char *directory, const report_subject *subject, bf_error *err)
{
    const path_text path = path_join(directory, PAGE_FILE);
    output *out = output_create(path.text);
    markup m;
    markup_start(&m, out);
    html_write(&m, subject);
    markup_finish(&m);
    return output_close(out, err);
}

/* With `reactivity`, the drawing of that in the place of the figure of this kind. */
static bf_status write_figure(path_text path, report_subject *subject, figure_kind kind,
                              const double *reactivity, bf_error *err)
{
    output *out = output_create(path.text);
    markup m;
    markup_start(&m, out);
    markup_declare_xml(&m);
    if (reactivity != NULL)
        figure_reactivities(&m, &subject->shown, reactivity);
    else
        catalogue_draw(&m, subject, kind);
    markup_finish(&m);
    subject->sizes[kind] = output_size(out);
    return output_close(out, err);
}

static bf_status export_sequence(const char *directory, report_subject subject, int s,
                                 bf_error *err)
{
    static const char *const endings[PROBES] = {".shape.svg", ".dms.svg"};
    const report_sampling *sampling = subject.sampling;
    const family *sequences = sampling->input->family;
    pool memory = {0};
    bf_status status =
        molecule_of_sequence(sampling->input, s, subject.result, sampling->member_of[s], &memory,
                             &subject.shown) &&
                molecule_focus(&subject.shown, sampling->notes, sampling->member_of[s], &memory)
            ? write_figure(export_path(directory, sequences, s, ".svg"), &subject, FIGURE_STRUCTURE,
                           NULL, err)
            : error_memory(err);
    for (probe_kind probe = 0; probe < PROBES && status == BF_OK; probe++) {
        const double *reactivity = sampling->known->sequences[s].profiles[probe].reactivity;
        if (reactivity != NULL)
            status = write_figure(export_path(directory, sequences, s, endings[probe]), &subject,
                                  FIGURE_STRUCTURE, reactivity, err);
    }
    pool_free(&memory);
    return status;
}

bf_status report_write(const char *directory, const report_sampling *sampling, bf_error *err)
{
    const summary *result = sampling->notes->members;
    const path_text folder = path_join(directory, FIGURE_FOLDER);
    pool memory = {0};
    report_subject subject = {.result = result, .sampling = sampling};
    bf_status status = molecule_of_columns(sampling->notes, &result->consensus,
                                           result->family_columns, &memory, &subject.shown)
                           ? paths_make_folder(folder.text, err)
                           : error_memory(err);
    for (figure_kind kind = 0; kind < FIGURE_KINDS && status == BF_OK; kind++)
        if (catalogue_has(&subject, kind))
            status = write_figure(path_join(folder.text, "%s.svg", catalogue_name(kind)), &subject,
                                  kind, NULL, err);
    for (int s = 0; sampling->draws_each && s < sampling->input->family->count && status == BF_OK;
         s++)
        status = export_sequence(directory, subject, s, err);
    if (status == BF_OK)
        status = write_page(directory, &subject, err);
    pool_free(&memory);
    return status;
}
