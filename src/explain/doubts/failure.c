#include "src/explain/doubts/failure.h"

void doubt_failing_step(const Inquiry *inquiry, const Run *run) {
  const RunStep *last = &LIST_LAST(run->steps);
  raise_doubt(inquiry, DOUBT_FAILING_STEP, last->failure_place, run,
              "a run is not judged to its end, since a step of %s fails on the way (%s); mend "
              "that, and add --check assert,error",
              last->origin->object->name, last->failure);
}

void doubt_failures(Allowance *allowance) {
  if (allowance->inquiry->check.property->kind == UML_PROPERTY_REACHABLE)
    return;
  const Run *run = NULL;
  for (CheckKind kind = CHECK_ASSERT; kind <= CHECK_ERROR && !run; kind++)
    seek_run(allowance, (SideCheck){.kind = kind}, &run);
  if (run)
    doubt_failing_step(allowance->inquiry, run);
}
