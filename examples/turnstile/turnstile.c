/* The turnstile of turnstile.puml. It reads the words `coin` and `push`, and answers each with a
 * line: what it sends, if anything, and its state. With a file's name as its argument, it logs each
 * message there for `hugoc --log`.
 *
 * Compiled with -DFAULTY, it keeps a coin that it should refund. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CREDIT = 2 };

typedef struct {
  bool is_open;
  int credit;
  FILE *log; /* may be NULL */
} Turnstile;

static void log_message(const Turnstile *turnstile, const char *from, const char *to,
                        const char *message) {
  if (turnstile->log)
    fprintf(turnstile->log, "{\"from\": \"%s\", \"to\": \"%s\", \"message\": \"%s\"}\n", from, to,
            message);
}

static void send(const Turnstile *turnstile, const char *message) {
  log_message(turnstile, "turnstile", "gate", message);
  printf("%s ", message);
}

static bool has_room(const Turnstile *turnstile) {
#ifdef FAULTY
  return turnstile->credit <= MAX_CREDIT;
#else
  return turnstile->credit < MAX_CREDIT;
#endif
}

static void on_coin(Turnstile *turnstile) {
  if (!turnstile->is_open) {
    turnstile->is_open = true;
    send(turnstile, "unlock");
  } else if (has_room(turnstile)) {
    turnstile->credit++;
  } else {
    send(turnstile, "refund");
  }
}

static void on_push(Turnstile *turnstile) {
  if (!turnstile->is_open) {
    send(turnstile, "alarm");
  } else if (turnstile->credit > 0) {
    turnstile->credit--;
  } else {
    turnstile->is_open = false;
    send(turnstile, "lock");
  }
}

/* False at a word that it does not know. */
static bool serve(Turnstile *turnstile) {
  char word[16];
  while (scanf("%15s", word) == 1) {
    const bool is_coin = strcmp(word, "coin") == 0;
    if (!is_coin && strcmp(word, "push") != 0) {
      fprintf(stderr, "turnstile: expected coin or push, not %s\n", word);
      return false;
    }
    log_message(turnstile, "environment", "turnstile", word);
    (is_coin ? on_coin : on_push)(turnstile);
    puts(turnstile->is_open ? "Open" : "Locked");
  }
  return true;
}

int main(int argc, char **argv) {
  Turnstile turnstile = {.log = argc > 1 ? fopen(argv[1], "w") : NULL};
  if (argc > 1 && !turnstile.log) {
    perror(argv[1]);
    return EXIT_FAILURE;
  }
  const bool is_served = serve(&turnstile);
  if (turnstile.log && fclose(turnstile.log) != 0) {
    perror(argv[1]);
    return EXIT_FAILURE;
  }
  return is_served ? EXIT_SUCCESS : EXIT_FAILURE;
}
