// Finds loops on the control-flow graph, and recursion on the call graph.
//
// Blocks are put in a weak topological order: the strongly connected components in the order of
// their edges, and within each, the head first and then the same again without the edges to it.
// That treats `while`, `goto` and loops with several entries alike. It takes a search for each
// level of a nest, so ir/nesting.c gives the same order at once where every loop has one entry.
#include "ir/program.h"

#include "ir/nesting.h"
#include "support/components.h"
#include "support/map.h"
#include "support/memory.h"

#include <string.h>

static void renumber(Function *function, uint32_t begin, uint32_t end) {
  for (uint32_t i = begin; i < end; i++) {
    function->blocks.items[i]->index = i;
  }
}

// Edges to the region's first block are left out. The second successor is listed first, which puts
// "then" before "else" in the result.
static Graph region_graph(const Function *function, Loop region) {
  Graph graph = {0};
  for (uint32_t i = region.head; i < region.end; i++) {
    const Block *block = function->blocks.items[i];
    graph_add_node(&graph);
    for (unsigned edge = block_successor_count(block); edge-- > 0;) {
      const Block *successor = block->exit.successors[edge];
      if (successor->index != region.head && loop_contains(&region, successor)) {
        VECTOR_PUSH(&graph.targets, successor->index - region.head);
      }
    }
  }
  return graph;
}

// Flags the nodes that another component has an edge to.
static bool *find_entries(const Graph *graph, const Components *components) {
  size_t node_count = graph->first_edge.count;
  bool *is_entry = memory_allocate(node_count, sizeof(bool));
  const uint32_t *component = components->of_node.items;
  size_t edge = graph->targets.count;
  for (size_t node = node_count; node-- > 0;) {
    while (edge > graph->first_edge.items[node]) {
      uint32_t target = graph->targets.items[--edge];
      is_entry[target] |=
          component[node] != COMPONENT_UNREACHED && component[node] != component[target];
    }
  }
  return is_entry;
}

// Any entry would do. The one that the user would call the head makes better reports.
static int head_merit(const Block *block) {
  if (!block->mark) {
    return 0;
  }
  return 1 + (block->mark->name != NULL) + 2 * (block->mark->style != LOOP_STYLE_GOTO);
}

static bool is_own_successor(const Block *block) {
  unsigned count = block_successor_count(block);
  return (count > 0 && block->exit.successors[0] == block) ||
         (count > 1 && block->exit.successors[1] == block);
}

typedef VECTOR(Loop) LoopStack;

// Orders the components of the region, and pushes those that are loops, last first.
static uint32_t order_level(Function *function, Loop region, int32_t index, const Graph *graph,
                            LoopStack *pending) {
  Components components = components_find(graph, 1);
  bool *is_entry = find_entries(graph, &components);
  Block **ordered = function->blocks.items + region.head;
  Block **old = memory_duplicate(ordered, region.end - region.head, sizeof(Block *));
  uint32_t count = components.nodes.count;

  uint32_t begin = 0;
  VECTOR_EACH(end, &components.ends) {
    Block **members = ordered + (count - *end);
    uint32_t size = *end - begin;
    for (uint32_t i = 0; i < size; i++) {
      uint32_t node = components.nodes.items[*end - 1 - i];
      members[i] = old[node];
      members[i]->loop = index;
      if (is_entry[node] && head_merit(members[i]) > head_merit(members[0])) {
        members[i] = members[0];
        members[0] = old[node];
      }
    }
    if (members != ordered && (size > 1 || is_own_successor(members[0]))) {
      uint32_t head = region.head + count - *end;
      VECTOR_PUSH(pending, (Loop){.head = head, .end = head + size, .parent = index});
    }
    begin = *end;
  }
  free(old);
  free(is_entry);
  components_free(&components);
  return count;
}

// Orders the region at all depths, and adds its loops to the function.
static uint32_t order_nest(Function *function, Loop region, int32_t index,
                           const NestedNodeList *nest) {
  Block **old = memory_duplicate(function->blocks.items + region.head, region.end - region.head,
                                 sizeof(Block *));
  uint32_t place = region.head;
  VECTOR_EACH(nested, nest) {
    while (index != LOOP_NONE && function->loops.items[index].end <= place) {
      index = function->loops.items[index].parent;
    }
    if (nested->loop_size > 0) {
      VECTOR_PUSH(&function->loops,
                  (Loop){.head = place, .end = place + nested->loop_size, .parent = index});
      index = (int32_t)function->loops.count - 1;
    }
    old[nested->node]->loop = index;
    function->blocks.items[place++] = old[nested->node];
  }
  free(old);
  return nest->count;
}

// Orders the blocks of `region`, which is the loop `index` or the whole function. The loops inside
// it that are still to be ordered go to `pending`. Returns the number of blocks that its first one
// reaches.
static uint32_t order_region(Function *function, Loop region, int32_t index, LoopStack *pending) {
  Graph graph = region_graph(function, region);
  NestedNodeList nest = nesting_find(&graph);
  uint32_t count = nest.count > 0 ? order_nest(function, region, index, &nest)
                                  : order_level(function, region, index, &graph, pending);
  renumber(function, region.head, region.head + count);
  VECTOR_FREE(&nest);
  graph_free(&graph);
  return count;
}

static void keep_entry_out_of_loops(Program *program, Function *function) {
  Block *entry = function->blocks.items[0];
  bool is_target = false;
  VECTOR_EACH(block, &function->blocks) {
    for (unsigned i = 0; i < block_successor_count(*block); i++) {
      is_target |= (*block)->exit.successors[i] == entry;
    }
  }
  if (is_target) {
    Block *start = program_add_block(program, function);
    start->exit = (BlockExit){.kind = EXIT_GOTO, .successors = {entry}};
    function->blocks.items[0] = start;
    VECTOR_LAST(&function->blocks) = entry;
  }
}

static void find_side_entries(Function *function) {
  VECTOR_EACH(block, &function->blocks) {
    for (unsigned i = 0; i < block_successor_count(*block); i++) {
      const Block *successor = (*block)->exit.successors[i];
      int32_t index = successor->loop;
      while (index != LOOP_NONE && !loop_contains(&function->loops.items[index], *block)) {
        Loop *loop = &function->loops.items[index];
        loop->has_side_entry |= successor->index != loop->head;
        index = loop->parent;
      }
    }
  }
}

static LoopMark *make_mark(Program *program, const Block *head) {
  LoopMark *mark = ARENA_NEW(&program->arena, LoopMark);
  mark->style = LOOP_STYLE_GOTO;
  mark->keyword =
      head->instructions.count > 0 ? head->instructions.items[0].location : head->exit.location;
  return mark;
}

static void name_loops(Program *program, Function *function) {
  StringMap taken = {0};
  VECTOR_EACH(block, &function->blocks) {
    const LoopMark *mark = (*block)->mark;
    if (mark && mark->name) {
      string_map_put(&taken, mark->name, strlen(mark->name), mark);
    }
  }
  unsigned number = 0;
  VECTOR_EACH(loop, &function->loops) {
    Block *head = function->blocks.items[loop->head];
    if (!head->mark) {
      head->mark = make_mark(program, head);
    }
    if (!head->mark->function) {
      head->mark->function = function->name;
    }
    while (!head->mark->name) {
      const char *name = arena_format(&program->arena, "%s.%u", function->name, number++);
      head->mark->name = string_map_get(&taken, name, strlen(name)) ? NULL : name;
    }
  }
  string_map_free(&taken);
}

void function_normalise(Program *program, Function *function) {
  keep_entry_out_of_loops(program, function);
  renumber(function, 0, function->blocks.count);
  function->loops.count = 0;

  LoopStack pending = {0};
  Loop whole = {.head = 0, .end = function->blocks.count};
  function->blocks.count = order_region(function, whole, LOOP_NONE, &pending);
  while (pending.count > 0) {
    Loop loop = VECTOR_POP(&pending);
    VECTOR_PUSH(&function->loops, loop);
    order_region(function, loop, (int32_t)function->loops.count - 1, &pending);
  }
  VECTOR_FREE(&pending);

  find_side_entries(function);
  name_loops(program, function);
}

static void find_recursion(Program *program) {
  Graph calls = {0};
  VECTOR_EACH(function, &program->functions) {
    graph_add_node(&calls);
    (*function)->is_recursive = false;
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        if (instruction->kind == INSTRUCTION_CALL && instruction->callee) {
          VECTOR_PUSH(&calls.targets, instruction->callee->index);
          (*function)->is_recursive |= instruction->callee == *function;
        }
      }
    }
  }
  Components components = components_find(&calls, program->functions.count);
  uint32_t begin = 0;
  VECTOR_EACH(end, &components.ends) {
    for (uint32_t i = begin; i<*end && * end - begin> 1; i++) {
      program->functions.items[components.nodes.items[i]]->is_recursive = true;
    }
    begin = *end;
  }
  components_free(&components);
  graph_free(&calls);
}

void program_normalise(Program *program) {
  VECTOR_EACH(function, &program->functions) {
    function_normalise(program, *function);
  }
  find_recursion(program);
}
