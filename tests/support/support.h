/* What the tests share: files, scratch folders, running programs, reading models.
 * A helper that cannot do its job aborts the test program with the cause. */
#ifndef HUGOC_TESTS_SUPPORT_SUPPORT_H
#define HUGOC_TESTS_SUPPORT_SUPPORT_H

#include "uml/resolve.h"

#include <json-glib/json-glib.h>

/* A NULL-terminated array: STRINGS("--explore", path). */
#define STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* ---- Files. Paths are absolute, and the caller frees them. ---- */

char *test_source_path(const char *relative);
char *test_build_path(const char *relative);
/* A path under $HUGOC_SHARED, else under the folder `shared` beside the source
 * tree. Without that folder it marks the test as skipped and returns NULL. */
char *test_shared_path(const char *relative);
/* Whether `program` is on PATH. If not, it marks the test as skipped. */
bool test_has_program(const char *program);
/* Whether HUGOC_THOROUGH=1 asks for the slow tests too. */
bool test_is_thorough(void);

char *test_read_file(const char *path);
JsonNode *test_read_json(const char *path);
/* The sorted paths in `folder` that end in `suffix`, which may be "". */
GStrv test_list_folder(const char *folder, const char *suffix);

/* A temporary folder, removed with all it holds. */
typedef struct {
  char *path;
} Scratch;

Scratch *scratch_new(void);
void scratch_free(Scratch *scratch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scratch, scratch_free)

char *scratch_path(const Scratch *scratch, const char *name);
/* Makes the folders on the way. A text that starts with "#!" becomes executable. */
void scratch_write(const Scratch *scratch, const char *name, const char *text);

/* ---- Programs ---- */

typedef struct {
  const char *program; /* NULL: $HUGOC, else the hugoc that was built */
  const char *const *arguments;
  const char *input;              /* standard input; NULL for none */
  const char *const *environment; /* changes to ours: "NAME=value" sets, "NAME" unsets */
  const char *directory;          /* NULL: a scratch folder that must stay empty */
  guint seconds;                  /* after which it is killed; 0 for two minutes */
} Invocation;

typedef struct {
  char *command; /* as a shell would take it, for messages */
  int status;    /* of exit; 128 plus the signal that ended it */
  char *output, *errors;
  JsonNode *json; /* `output` parsed; NULL unless that is a JSON object */
} TestOutcome;

char *test_hugoc_path(void);
TestOutcome *test_run(const Invocation *invocation);
#define RUN_HUGOC(...) test_run(&(Invocation){.arguments = STRINGS(__VA_ARGS__)})
void outcome_free(TestOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestOutcome, outcome_free)

/* Whether the exit status is 0, 1 or 3: no refusal and no crash. */
bool outcome_has_verdict_status(const TestOutcome *outcome);
/* The array "results", or NULL. */
JsonArray *outcome_results(const TestOutcome *outcome);
/* Its member with this name, or NULL. */
JsonObject *outcome_result(const TestOutcome *outcome, const char *name);
/* Its verdict, or "missing". */
const char *outcome_verdict(const TestOutcome *outcome, const char *name);
/* Its count of states, and the number of steps in its run; -1 if it has none. */
gint64 outcome_states(const TestOutcome *outcome, const char *name);
gint64 outcome_run_length(const TestOutcome *outcome, const char *name);

/* Logs the start of `text` line by line, so that each is a comment in TAP. */
void test_show(const char *label, const char *text);
/* Unless `ok`, fails the test with the message, the command and what it printed.
 * The test goes on. Returns `ok`. */
bool outcome_expect(const TestOutcome *outcome, bool ok, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool expect_status(const TestOutcome *outcome, int status);
bool expect_verdict(const TestOutcome *outcome, const char *name, const char *verdict);
bool expect_states(const TestOutcome *outcome, const char *name, gint64 states);
bool expect_run_length(const TestOutcome *outcome, const char *name, gint64 steps);
/* That standard output, or standard error, contains `text`. */
bool expect_output(const TestOutcome *outcome, const char *text);
bool expect_errors(const TestOutcome *outcome, const char *text);

/* ---- Models, in process ---- */

typedef struct {
  UmlModel *model;
  Diagnostics *diagnostics;
  bool is_resolved; /* there was no error */
} TestModel;

/* Reads and resolves. `text` is in any format; `options` may be NULL. */
TestModel *test_model_from_files(const char *const *paths, const UmlResolveOptions *options);
TestModel *test_model_from_text(const char *text, const UmlResolveOptions *options);
/* The same with default options, but any error aborts. */
TestModel *test_valid_model(const char *text);
void test_model_free(TestModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestModel, test_model_free)

/* One line for each diagnostic: "12: error: message". */
char *test_model_messages(const TestModel *model);

#endif
