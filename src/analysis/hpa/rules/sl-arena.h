/* Memory that is handed out piece by piece, and taken back all at once. */
#pragma once

#include <glib.h>

typedef struct _SlArena SlArena;

typedef struct
{
  guint block;
  gsize used;
} SlArenaMark;

struct _SlArena
{
  GPtrArray *blocks;
  SlArenaMark top;
  char *data; /* of the top block */
  gsize size;
};

SlArena *sl_arena_new (void);
void sl_arena_free (SlArena *arena);
void sl_arena_enter_block (SlArena *arena, guint block);
void sl_arena_grow (SlArena *arena, gsize size);

/* Takes back all that was handed out since arena->top was @mark. */
static inline void
sl_arena_rewind (SlArena *arena, SlArenaMark mark)
{
  if (mark.block != arena->top.block)
    sl_arena_enter_block (arena, mark.block);
  arena->top = mark;
}

/* The memory is not cleared. */
static inline gpointer
sl_arena_allocate (SlArena *arena, gsize size)
{
  size = (size + 7) & ~(gsize) 7;
  if (size > arena->size - arena->top.used)
    sl_arena_grow (arena, size);
  arena->top.used += size;
  return arena->data + arena->top.used - size;
}

#define SL_ARENA_NEW(arena, type, count) ((type *) sl_arena_allocate (arena, sizeof (type) * (gsize) (count)))
