#include "tests/random/constructs.h"

static const Construct of_protocols[] = {
    {"constant", "\\{const "},
    {"constant by --define", "--define"},
    {"population", "p\\[N\\]"},
    {"population with index", "= index"},
    {"for over an array", "(?s)all : Node\\[N\\].*for \\(x : all\\)"},
    {"for over a set", "for \\(x : chosen\\)"},
    {"for over a range", "for \\(i : 0\\.\\."},
    {"for with a counter", "for \\(int "},
    {"send to an array", "(?s)all : Node\\[N\\].*\\ball\\.(tell|paint)"},
    {"send to a set", "\\bchosen\\.(tell|paint)"},
    {"forall", "forall\\("},
    {"exists", "[^>]exists\\("},
    {"count", "count\\("},
    {"sum", "sum\\("},
    {"min", "min\\("},
    {"max", "max\\("},
    {"abs", "abs\\("},
    {"choose among members", "choose\\((chosen|x :)"},
    {"OCL allInstances", "allInstances"},
    {"OCL forAll", "->forAll"},
    {"OCL exists", "->exists"},
    {"OCL select", "->select"},
    {"OCL size", "->size"},
    {"OCL includes", "->includes"},
    {"OCL isEmpty", "->isEmpty"},
    {"set add", "\\.add\\("},
    {"set remove", "\\.remove\\("},
    {"set contains", "\\.contains\\("},
    {"set size", "\\.size\\("},
    {"set clear", "\\.clear\\("},
    {"string in an attribute", "(mood|colour) (=|==|!=) \""},
    {"string as an argument", "\\.paint\\("},
    {"new", "new Job"},
    {"delete", "delete (j|this)"},
    {"quantifier over created objects", "\\(j : Job \\|"},
    {"create message", "\\*\\* : new"},
    {"delete message", "!! : delete"},
    {"link lossy", "<<lossy[,>]"},
    {"link lossy with a bound", "<<lossy \\d"},
    {"link duplicating", "<<duplicating"},
    {"link delayed", "delayed>>"},
    {"link delayed for a time", "delayed \\d"},
    {"link unordered", "unordered>>"},
    {"link between members", "p -- p"},
    {"--network", "--network"},
    {"scenario variable", "\\?n"},
    {"scenario asked of each member", "p\\[i\\]\" as"},
    {"property asked of each member", "forall\\(x : Node \\| G"},
    {.name = NULL},
};

static const Construct of_crowds[] = {
    {"clients of a hub", "' clients"},
    {"peers that all talk to all", "' peers"},
    {"a ring", "' a ring"},
    {"rival senders", "' rival"},
    {"members as a population", "p\\[N\\]"},
    {"members drawn one by one", "as m0"},
    {"members perhaps not quite alike", "not quite alike"},
    {"members that start apart", "level = \\w+ % 2"},
    {"identity as a reference", "(ask|ping)\\(this\\)"},
    {"identity as a number", "hub\\.tell\\("},
    {"bit mask", "(?s)mask .= .*hub\\.tell\\("},
    {"call", "hub\\.draw"},
    {"static array by member", "flags\\[id"},
    {"array by member in each member", "heard\\[by"},
    {"queue of identities", "line\\[1\\] = line"},
    {"loop whose order matters", "break;|n = 1;|holder = x"},
    {"either or choose", "either|choose"},
    {"fairness", "--fair"},
    {"scenario", "title "},
    {.name = NULL},
};

const Construct *constructs_of(DesignKind kind) {
  static const Construct none[] = {{.name = NULL}};
  return kind == DESIGNS_PROTOCOLS ? of_protocols : kind == DESIGNS_ALIKE ? of_crowds : none;
}

bool problem_has(const Problem *problem, const Construct *construct) {
  return g_regex_match_simple(construct->pattern, problem->options, G_REGEX_RAW, 0) ||
         g_regex_match_simple(construct->pattern, problem->text, G_REGEX_RAW, 0);
}
