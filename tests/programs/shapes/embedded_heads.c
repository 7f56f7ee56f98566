// Lists of lists, linked through heads that are embedded in the elements.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check --32
// expect: SUCCESSFUL
#include "node.h"

#define element(Type, link) ((Type *)((char *)(link) - __builtin_offsetof(Type, siblings)))

typedef struct Head {
  struct Head *next;
  struct Head *prev;
} Head;

typedef struct Item {
  int data;
  Head siblings;
} Item;

typedef struct Group {
  Head items;
  Head siblings;
} Group;

static Head groups = {&groups, &groups};

static void append(Head *list, Head *link) {
  link->next = list;
  link->prev = list->prev;
  list->prev->next = link;
  list->prev = link;
}

static void detach(Head *link) {
  link->prev->next = link->next;
  link->next->prev = link->prev;
}

int main(void) {
  while (maybe()) {
    Group *group = malloc(sizeof(Group));
    group->items.next = &group->items;
    group->items.prev = &group->items;
    append(&groups, &group->siblings);
    while (maybe()) {
      Item *item = malloc(sizeof(Item));
      item->data = 1;
      append(&group->items, &item->siblings);
    }
  }
  while (groups.prev != &groups) {
    Group *group = element(Group, groups.prev);
    while (group->items.next != &group->items) {
      Item *item = element(Item, group->items.next);
      check(item->data == 1);
      detach(&item->siblings);
      free(item);
    }
    detach(&group->siblings);
    free(group);
  }
}
