#include "report/report.h"

#include "io/paths.h"
#include "report/page/html_page.h"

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

static bf_status write_figure(const char *folder, report_subject *subject, figure_kind kind,
                              bf_error *err)
{
    const path_text path = path_join(folder, "%s.svg", catalogue_name(kind));
    output *out = output_create(path.text);
    markup m;
    markup_start(&m, out);
    markup_declare_xml(&m);
    catalogue_draw(&m, subject, kind);
    markup_finish(&m);
    subject->sizes[kind] = output_size(out);
    return output_close(out, err);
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
            status = write_figure(folder.text, &subject, kind, err);
    if (status == BF_OK)
        status = write_page(directory, &subject, err);
    pool_free(&memory);
    return status;
}
