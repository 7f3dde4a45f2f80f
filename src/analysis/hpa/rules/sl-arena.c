#include "analysis/hpa/rules/sl-arena.h"

#define BLOCK_SIZE ((gsize) 64 * 1024)

typedef struct
{
  gsize size;
  gint64 data[];
} Block;

static Block *
new_block (gsize size)
{
  Block *block = g_malloc (sizeof (Block) + MAX (size, BLOCK_SIZE));

  block->size = MAX (size, BLOCK_SIZE);
  return block;
}

SlArena *
sl_arena_new (void)
{
  SlArena *arena = g_new0 (SlArena, 1);

  arena->blocks = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (arena->blocks, new_block (0));
  sl_arena_enter_block (arena, 0);
  return arena;
}

void
sl_arena_free (SlArena *arena)
{
  g_ptr_array_unref (arena->blocks);
  g_free (arena);
}

void
sl_arena_enter_block (SlArena *arena, guint number)
{
  Block *block = g_ptr_array_index (arena->blocks, number);

  arena->top = (SlArenaMark){ number, 0 };
  arena->data = (char *) block->data;
  arena->size = block->size;
}

void
sl_arena_grow (SlArena *arena, gsize size)
{
  guint next = arena->top.block + 1;

  if (next == arena->blocks->len)
    g_ptr_array_add (arena->blocks, new_block (size));
  else if (((Block *) arena->blocks->pdata[next])->size < size)
    {
      g_free (arena->blocks->pdata[next]);
      arena->blocks->pdata[next] = new_block (size);
    }
  sl_arena_enter_block (arena, next);
}
