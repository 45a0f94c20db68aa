/* Each program leads a session of its own, so one signal reaches all that it
 * starts. One poll() waits for its output, its end, the deadline and cancellation. */
#include "base/subprocess.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  OUTPUT_LIMIT = 64 << 20,
  GRACE_MS = 600,       /* for a program that was told to end */
  DRAIN_MS = 200,       /* for the last output of one that was killed */
  FALLBACK_MS = 5,      /* between looks, where the kernel has no pidfd */
  PAUSE_MS = 5,         /* between looks at whether it must pause */
  SMALL_LIMIT_MB = 256, /* below it, a program may fail as it is loaded */
  QUOTE_LENGTH = 200    /* of a program's last words */
};

typedef struct {
  int fd; /* -1 after its end */
  GString *text;
} Stream;

typedef struct {
  const Command *command;
  const Budget *budget;
  int lifeline[2];
  GPid pid;
  int end_fd; /* readable once it has ended; may be -1 */
  Stream output, errors;
  gsize line_start, scanned; /* in `output`: what on_line has seen, and what has no newline */
  const char *stopped;       /* why we stop it */
} Child;

static void close_fd(int *fd) {
  if (*fd >= 0)
    close(*fd);
  *fd = -1;
}

static void lower_limit(int resource, rlim_t value) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) == 0 && value < limit.rlim_cur) {
    limit.rlim_cur = value;
    setrlimit(resource, &limit);
  }
}

/* Runs between fork and exec. Only hugoc keeps the two ends of the lifeline. However
 * it dies, the kernel closes one, and so signals the owner of the other: this group. */
static void prepare_child(void *data) {
  const Child *child = data;
  const int last_signal = child->command->stops_gently ? SIGTERM : SIGKILL;
  setsid();
  prctl(PR_SET_PDEATHSIG, last_signal);
  for (int end = 0; end < 2; end++) {
    fcntl(child->lifeline[end], F_SETOWN, -getpid());
    fcntl(child->lifeline[end], F_SETSIG, last_signal);
    fcntl(child->lifeline[end], F_SETFL, O_ASYNC);
  }

  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  (void)signal(SIGPIPE, SIG_DFL);
  lower_limit(RLIMIT_CORE, 0);
  const guint64 memory_mb = child->budget->memory_mb;
  if (memory_mb != 0 && memory_mb < G_MAXUINT32)
    lower_limit(RLIMIT_AS, (rlim_t)memory_mb << 20U);
}

/* A file in memory, so that a program which reads nothing cannot block us. */
static int open_input(const char *text) {
  int fd = memfd_create("input", MFD_CLOEXEC);
  const gsize length = text ? strlen(text) : 0;
  for (gsize done = 0; fd >= 0 && done < length;) {
    const gssize count = pwrite(fd, text + done, length - done, (off_t)done);
    if (count > 0)
      done += (gsize)count;
    else
      close_fd(&fd);
  }
  return fd;
}

char *program_find(const char *name) {
  g_autofree char *path = g_find_program_in_path(name);
  return path ? g_canonicalize_filename(path, NULL) : NULL;
}

static bool start(Child *child, GError **error) {
  const Command *command = child->command;
  g_autofree char *program = program_find(command->argv[0]);
  if (!program) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM, "cannot find the program '%s'",
                command->argv[0]);
    return false;
  }
  g_auto(GStrv) argv = g_strdupv((char **)command->argv);
  g_free(argv[0]);
  argv[0] = g_steal_pointer(&program);

  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C", TRUE);
  if (command->directory) {
    g_autofree char *directory = g_canonicalize_filename(command->directory, NULL);
    environment = g_environ_setenv(environment, "TMPDIR", directory, TRUE);
  }

  g_autoptr(GError) cause = NULL;
  int input = open_input(command->input);
  const bool started =
      input >= 0 && pipe2(child->lifeline, O_CLOEXEC) == 0 &&
      g_spawn_async_with_pipes_and_fds(
          command->directory, (const char *const *)argv, (const char *const *)environment,
          G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_CLOEXEC_PIPES, prepare_child, child, input, -1, -1,
          NULL, NULL, 0, &child->pid, NULL, &child->output.fd, &child->errors.fd, &cause);
  if (started)
    child->end_fd = (int)syscall(SYS_pidfd_open, child->pid, 0);
  else
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_ENVIRONMENT, "cannot start '%s': %s",
                command->argv[0], cause ? cause->message : g_strerror(errno));
  close_fd(&input);
  return started;
}

static void read_stream(Child *child, Stream *stream) {
  char buffer[1U << 14U];
  const gssize count = read(stream->fd, buffer, sizeof buffer);
  if (count <= 0) {
    if (count == 0 || errno != EINTR)
      close_fd(&stream->fd);
  } else if (stream->text->len < OUTPUT_LIMIT) {
    /* A zero byte would hide the rest from whoever reads the text. */
    for (gssize i = 0; i < count; i++)
      g_string_append_c(stream->text, buffer[i] == '\0' ? '?' : buffer[i]);
  } else if (!child->stopped) {
    child->stopped = "the program printed too much";
  }
}

static void tell_lines(Child *child) {
  const Command *command = child->command;
  const GString *text = child->output.text;
  while (command->on_line && !child->stopped && child->line_start < text->len) {
    const char *newline = strchr(text->str + child->scanned, '\n');
    child->scanned = newline ? (gsize)(newline - text->str) : text->len;
    if (!newline && child->output.fd >= 0)
      return;
    g_autofree char *line =
        g_strndup(text->str + child->line_start, child->scanned - child->line_start);
    child->line_start = ++child->scanned;
    if (!command->on_line(line, command->data))
      child->stopped = "the program was no longer needed";
  }
}

/* It stays unreaped, so that its number still names its group. */
static bool has_ended(const Child *child) {
  siginfo_t info = {0};
  return waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         info.si_pid != 0;
}

/* Waits until something happens, or until `deadline` unless that is 0. */
static void attend(Child *child, gint64 deadline, int cancel_fd, bool await_end) {
  int timeout = -1;
  if (deadline != 0)
    timeout = (int)CLAMP((deadline - g_get_monotonic_time() + 999) / 1000, 0, G_MAXINT);
  if (await_end && child->end_fd < 0) {
    const int pause = child->output.fd < 0 && child->errors.fd < 0 ? 1 : FALLBACK_MS;
    timeout = timeout < 0 ? pause : MIN(timeout, pause);
  }

  struct pollfd fds[] = {{.fd = child->output.fd, .events = POLLIN},
                         {.fd = child->errors.fd, .events = POLLIN},
                         {.fd = await_end ? child->end_fd : -1, .events = POLLIN},
                         {.fd = cancel_fd, .events = POLLIN}};
  if (poll(fds, G_N_ELEMENTS(fds), timeout) <= 0)
    return;
  if (fds[0].revents != 0)
    read_stream(child, &child->output);
  if (fds[1].revents != 0)
    read_stream(child, &child->errors);
  tell_lines(child);
}

static gint64 time_in(gint64 milliseconds) { return g_get_monotonic_time() + milliseconds * 1000; }

static void supervise(Child *child) {
  GCancellable *cancellable = child->budget->cancellable;
  const int cancel_fd = cancellable ? g_cancellable_get_fd(cancellable) : -1;
  /* The turnstile must not hold this thread while the program runs on. */
  Budget unpaused = *child->budget;
  unpaused.turnstile = NULL;
  while (!child->stopped && !has_ended(child)) {
    if (budget_is_paused(child->budget)) {
      kill(-child->pid, SIGSTOP);
      budget_exhausted(child->budget);
      kill(-child->pid, SIGCONT);
    }
    child->stopped = budget_exhausted(&unpaused);
    if (!child->stopped)
      attend(child, child->budget->turnstile ? time_in(PAUSE_MS) : budget_end(&unpaused), cancel_fd,
             true);
  }
  if (cancel_fd >= 0)
    g_cancellable_release_fd(cancellable);
}

/* GNU parallel gives each job a group of its own, and cannot end them if it is killed. */
static void kill_session(pid_t leader) {
  g_autoptr(GDir) processes = g_dir_open("/proc", 0, NULL);
  for (const char *name = NULL; processes && (name = g_dir_read_name(processes));) {
    const pid_t pid = (pid_t)g_ascii_strtoll(name, NULL, 10);
    const pid_t group = pid > 0 && getsid(pid) == leader ? getpgid(pid) : 0;
    if (group > 1)
      kill(-group, SIGKILL);
  }
}

/* The streams end when the last member of the group has gone. */
static void end_group(Child *child) {
  if (child->command->stops_gently) {
    kill(-child->pid, SIGTERM);
    for (const gint64 end = time_in(GRACE_MS); !has_ended(child) && g_get_monotonic_time() < end;)
      attend(child, end, -1, true);
    kill_session(child->pid);
  }
  kill(-child->pid, SIGKILL);
  /* One that ended by itself has left at most a pipeful, which must not be lost. */
  const gint64 end = time_in(child->stopped ? DRAIN_MS : 10 * DRAIN_MS);
  while ((child->output.fd >= 0 || child->errors.fd >= 0) && g_get_monotonic_time() < end)
    attend(child, end, -1, false);
}

static void reap(const Child *child, CommandResult *result) {
  int status = 0;
  struct rusage usage = {0};
  pid_t reaped = -1;
  do
    reaped = wait4(child->pid, &status, 0, &usage);
  while (reaped < 0 && errno == EINTR);

  g_autofree char *name = g_path_get_basename(child->command->argv[0]);
  const guint64 limit_mb = child->budget->memory_mb;
  if (!child->stopped &&
      (limit_mb < SMALL_LIMIT_MB || (guint64)usage.ru_maxrss / 1024 > limit_mb / 2))
    result->tight_limit_mb = limit_mb;
  if (child->stopped)
    result->cut_short = g_strdup(child->stopped);
  else if (reaped < 0)
    result->cut_short = g_strdup_printf("the status of %s was lost", name);
  else if (WIFSIGNALED(status))
    result->cut_short = g_strdup_printf("%s was killed by signal %d (%s)", name, WTERMSIG(status),
                                        g_strsignal(WTERMSIG(status)));
  else
    result->status = WEXITSTATUS(status);
}

bool command_run(const Command *command, const Budget *budget, CommandResult *result,
                 GError **error) {
  Child child = {.command = command,
                 .budget = budget,
                 .lifeline = {-1, -1},
                 .end_fd = -1,
                 .output = {-1, g_string_new(NULL)},
                 .errors = {-1, g_string_new(NULL)}};
  *result = (CommandResult){.status = -1, .cut_short = g_strdup(budget_exhausted(budget))};
  bool ok = true;
  if (!result->cut_short) {
    ok = start(&child, error);
    if (ok) {
      supervise(&child);
      end_group(&child);
      reap(&child, result);
    }
  }
  close_fd(&child.lifeline[0]);
  close_fd(&child.lifeline[1]);
  close_fd(&child.end_fd);
  close_fd(&child.output.fd);
  close_fd(&child.errors.fd);
  result->output = g_string_free(child.output.text, FALSE);
  result->errors = g_string_free(child.errors.text, FALSE);
  return ok;
}

void command_result_clear(CommandResult *result) {
  g_clear_pointer(&result->output, g_free);
  g_clear_pointer(&result->errors, g_free);
  g_clear_pointer(&result->cut_short, g_free);
}

/* The first line that speaks of an error, else the last line with words, as printable ASCII. */
static char *last_words(const char *text) {
  g_autofree char *copy = g_strchomp(g_strdup(text));
  const char *at = strcasestr(copy, "error");
  if (!at) {
    at = copy + strlen(copy);
    while (at > copy && !g_ascii_isalpha(at[-1]))
      at--;
  }
  while (at > copy && at[-1] != '\n')
    at--;
  char *line = g_strndup(at, MIN(strcspn(at, "\n"), QUOTE_LENGTH));
  for (char *c = line; *c; c++)
    if (!g_ascii_isprint(*c))
      *c = ' ';
  return g_strstrip(line);
}

char *command_failure(const char *program, const CommandResult *result) {
  if (!result->cut_short && result->status == 0)
    return NULL;
  GString *failure = g_string_new(result->cut_short);
  if (!result->cut_short) {
    g_autofree char *words = last_words(*result->errors ? result->errors : result->output);
    g_string_printf(failure, "%s failed with status %d%s%s", program, result->status,
                    *words ? ": " : "", words);
  }
  if (result->tight_limit_mb != 0)
    g_string_append_printf(failure, "; the memory limit is %" G_GUINT64_FORMAT " MB",
                           result->tight_limit_mb);
  return g_string_free(failure, FALSE);
}
