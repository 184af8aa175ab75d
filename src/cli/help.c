#include "cli/help.h"

#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 26 };

void print_wrapped(FILE *stream, const char *text, int indent)
{
    int column = indent;
    while (*text != '\0') {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            fprintf(stream, "\n%*s", indent, "");
            column = indent;
        }
        column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n') {
            fprintf(stream, "\n%*s", indent, "");
            column = indent;
        }
        text += *text != '\0';
    }
    fputc('\n', stream);
}

static void print_option(const option *entry)
{
    int column = printf("  ");
    if (entry->letter != '\0')
        column += printf("-%c, ", entry->letter);
    column += printf("--%s", entry->name);
    if (entry->value_name != NULL)
        column += printf(" %s", entry->value_name);
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(stdout, entry->help, HELP_COLUMN);
}

void help_print(const command_usage *usage)
{
    puts("Example:");
    for (const char *line = usage->example; *line != '\0'; line += *line == '\n') {
        const int length = (int)strcspn(line, "\n");
        printf("  %.*s\n", length, line);
        line += length;
    }
    printf("\nUsage: %s %s [OPTIONS]\n\n", usage->name, usage->operands);
    print_wrapped(stdout, usage->about, 0);
    puts("\nOptions:");
    for (const option *entry = usage->options; entry->name != NULL; entry++)
        print_option(entry);
    print_option(&(option){.name = "help", .help = "show this text", .letter = 'h'});
}
