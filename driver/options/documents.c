// Writes the option table for people and for shells.
#include "driver/options/documents.h"

#include "driver/options/table.h"

#include <string.h>

enum {
  HELP_WIDTH = 80,
  HELP_COLUMN = 28,
  SYNOPSIS_SIZE = 64,
};

static const char *const description =
    "Proves that a C program cannot fail, or shows inputs on which it does. FILE is one or more .c "
    "and .i files, one .goto file, or one SV-COMP task (.yml). By default, assertions, calls of "
    "reach_error, array bounds, pointers and divisors are checked, with every technique and no "
    "bound.";

static const char *const exit_status =
    "The last line of output is VERIFICATION SUCCESSFUL (exit code 0), VERIFICATION FAILED (10) or "
    "VERIFICATION UNKNOWN (5). Errors have the codes 1 (usage), 2 (bad input or unwritable output) "
    "and 6 (internal).";

static const char *synopsis_of(char text[SYNOPSIS_SIZE], const Option *option) {
  const char *argument = option->argument ? option->argument : "";
  if (option_value_is_optional(option)) {
    snprintf(text, SYNOPSIS_SIZE, "%s[=%s]", option->name, argument);
  } else {
    snprintf(text, SYNOPSIS_SIZE, "%s%s%s", option->name, *argument ? " " : "", argument);
  }
  return text;
}

static bool takes(const Option *option, const char *argument) {
  return option->argument && strcmp(option->argument, argument) == 0;
}

static const char *technique_names(Arena *arena, const char *separator) {
  size_t count = 0;
  const StrategyEntry *entries = strategy_entries(&count);
  const char *names = entries[0].name;
  for (size_t position = 1; position < count; position++) {
    names = arena_format(arena, "%s%s%s", names, separator, entries[position].name);
  }
  return names;
}

// The words that may follow the option, or NULL if they cannot be listed.
static const char *choices_of(Arena *arena, const Option *option) {
  if (takes(option, "TECHNIQUE,...")) {
    return technique_names(arena, " ");
  }
  if (strcmp(option->name, "--solver") == 0) {
    return "boolector cadical";
  }
  return strcmp(option->name, "--generate") == 0 ? "man markdown bash zsh" : NULL;
}

// The cursor is at `margin`, where later lines start too.
static void write_wrapped(FILE *stream, const char *text, int margin) {
  int column = margin;
  while (*text) {
    int length = (int)strcspn(text, " ");
    if (column > margin && column + 1 + length > HELP_WIDTH) {
      fprintf(stream, "\n%*s", margin, "");
      column = margin;
    }
    column += fprintf(stream, "%s%.*s", column > margin ? " " : "", length, text);
    text += length + (text[length] == ' ');
  }
  fputc('\n', stream);
}

void document_write_help(FILE *stream) {
  fputs("Usage: ctrbmc [options] FILE...\n\n", stream);
  write_wrapped(stream, description, 0);
  size_t count = 0;
  const Option *table = option_table(&count);
  for (const Option *option = table; option < table + count; option++) {
    if (!option->name) {
      fprintf(stream, "\n%s:\n", option->help);
      continue;
    }
    char synopsis[SYNOPSIS_SIZE];
    int column = fprintf(stream, "  %s", synopsis_of(synopsis, option));
    if (column >= HELP_COLUMN) {
      fputc('\n', stream);
      column = 0;
    }
    fprintf(stream, "%*s", HELP_COLUMN - column, "");
    write_wrapped(stream, option->help, HELP_COLUMN);
  }
  Arena arena = {0};
  fputc('\n', stream);
  write_wrapped(stream, arena_format(&arena, "Techniques: %s.", technique_names(&arena, ", ")), 0);
  fputc('\n', stream);
  write_wrapped(stream, exit_status, 0);
  fputs("\nCommon CBMC and ESBMC spellings are accepted too; see man ctrbmc.\n", stream);
  arena_free(&arena);
}

void document_write_version(FILE *stream) {
  fputs("ctrbmc " CTRBMC_VERSION "\n", stream);
}

static void write_roff_line(FILE *stream, const char *start, const char *text) {
  fputs(start, stream);
  for (; *text; text++) {
    if (*text == '-') {
      fputc('\\', stream);
    }
    fputc(*text, stream);
  }
  fputc('\n', stream);
}

static void write_manual(FILE *stream) {
  fputs(".TH CTRBMC 1 \"\" \"ctrbmc " CTRBMC_VERSION "\" \"User Commands\"\n"
        ".SH NAME\nctrbmc \\- bounded model checker for C with interval contractors\n"
        ".SH SYNOPSIS\n.B ctrbmc\n.RI [ options ] \" FILE\" ...\n",
        stream);
  write_roff_line(stream, ".SH DESCRIPTION\n", description);
  fputs(".SH OPTIONS\n", stream);
  size_t count = 0;
  const Option *table = option_table(&count);
  for (const Option *option = table; option < table + count; option++) {
    char synopsis[SYNOPSIS_SIZE];
    if (option->name) {
      write_roff_line(stream, ".TP\n.B ", synopsis_of(synopsis, option));
    }
    write_roff_line(stream, option->name ? "" : ".SS ", option->help);
  }
  Arena arena = {0};
  write_roff_line(stream, ".SH TECHNIQUES\n", technique_names(&arena, ", "));
  arena_free(&arena);
  fputs(".SH OTHER SPELLINGS\n", stream);
  const OptionAlias *aliases = option_aliases(&count);
  for (const OptionAlias *alias = aliases; alias < aliases + count; alias++) {
    write_roff_line(stream, ".TP\n.B ", alias->name);
    write_roff_line(stream, alias->meaning ? "same as " : "",
                    alias->meaning ? alias->meaning : "the default");
  }
  write_roff_line(stream, ".SH EXIT STATUS\n", exit_status);
  fputs(".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nif set and not empty, turns colour off\n", stream);
}

static void write_markdown(FILE *stream) {
  fputs("# Options\n\n<!-- Written by `ctrbmc --generate markdown`. -->\n\n"
        "    ctrbmc [options] FILE...\n\n",
        stream);
  write_wrapped(stream, description, 0);
  fputc('\n', stream);
  write_wrapped(stream, exit_status, 0);
  size_t count = 0;
  const Option *table = option_table(&count);
  for (const Option *option = table; option < table + count; option++) {
    char synopsis[SYNOPSIS_SIZE];
    if (option->name) {
      fprintf(stream, "| `%s` | %s |\n", synopsis_of(synopsis, option), option->help);
    } else {
      fprintf(stream, "\n## %s\n\n| Option | Meaning |\n|---|---|\n", option->help);
    }
  }
  fputs("\n## CBMC and ESBMC spellings\n\n| Spelling | Same as |\n|---|---|\n", stream);
  const OptionAlias *aliases = option_aliases(&count);
  for (const OptionAlias *alias = aliases; alias < aliases + count; alias++) {
    if (alias->meaning) {
      fprintf(stream, "| `%s` | `%s` |\n", alias->name, alias->meaning);
    } else {
      fprintf(stream, "| `%s` | the default |\n", alias->name);
    }
  }
}

static void write_bash_completion(FILE *stream) {
  fputs("# Completion of ctrbmc for bash.\n_ctrbmc() {\n  local words=''\n  case $3 in\n", stream);
  Arena arena = {0};
  size_t count = 0;
  const Option *table = option_table(&count);
  for (const Option *option = table; option < table + count; option++) {
    const char *choices = option->name ? choices_of(&arena, option) : NULL;
    if (choices) {
      fprintf(stream, "    %s) words='%s' ;;\n", option->name, choices);
    }
  }
  fputs("    *) [[ $2 == -* ]] && words='", stream);
  for (const Option *option = table; option < table + count; option++) {
    if (option->name) {
      fprintf(stream, " %s", option->name);
    }
  }
  fputs("' ;;\n  esac\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\n"
        "complete -o default -F _ctrbmc ctrbmc\n",
        stream);
  arena_free(&arena);
}

static void write_zsh_option(FILE *stream, Arena *arena, const Option *option) {
  fprintf(stream, "  \"*%s%s[%s]", option->name, option_value_is_optional(option) ? "=-" : "",
          option->help);
  const char *choices = choices_of(arena, option);
  if (choices) {
    fprintf(stream, ":value:(%s)", choices);
  } else if (option->argument) {
    fprintf(stream, "%s:value:%s", option_value_is_optional(option) ? ":" : "",
            takes(option, "FILE") || takes(option, "DIR") ? "_files" : " ");
  }
  fputs("\" \\\n", stream);
}

static void write_zsh_completion(FILE *stream) {
  fputs("#compdef ctrbmc\n_arguments \\\n", stream);
  Arena arena = {0};
  size_t count = 0;
  const Option *table = option_table(&count);
  for (const Option *option = table; option < table + count; option++) {
    if (option->name) {
      write_zsh_option(stream, &arena, option);
    }
  }
  fputs("  '*:input:_files -g \"*.(c|i|goto|yml)\"'\n", stream);
  arena_free(&arena);
}

DocumentWriter *document_find(const char *name) {
  static const struct {
    const char *name;
    DocumentWriter *write;
  } documents[] = {
      {"man", write_manual},
      {"markdown", write_markdown},
      {"bash", write_bash_completion},
      {"zsh", write_zsh_completion},
  };
  for (size_t row = 0; row < ARRAY_LENGTH(documents); row++) {
    if (strcmp(documents[row].name, name) == 0) {
      return documents[row].write;
    }
  }
  return NULL;
}
