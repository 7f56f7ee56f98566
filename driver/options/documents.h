// The help, the manual page and the shell completion, all written from the option table.
#pragma once

#include <stdio.h>

typedef void DocumentWriter(FILE *stream);

DocumentWriter document_write_help;
DocumentWriter document_write_version;

// "man", "markdown", "bash" or "zsh"; NULL for any other name.
DocumentWriter *document_find(const char *name);
