package dev.fragmc.internal.language.syntax;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.AbstractList;
import java.util.RandomAccess;
import java.util.function.Supplier;

/**
 * Commands or reward items, each parsed whenever it is asked for. They are nearly all of a large
 * model, and keeping their trees would cost the garbage collector more than parsing them does.
 */
final class Statements<T> extends AbstractList<T> implements RandomAccess {
  private final Cursor cursor;
  private final Supplier<T> parser;
  private final boolean checksAtOnce;
  private final IntArrayList starts = new IntArrayList();

  Statements(Cursor cursor, Supplier<T> parser, boolean checksAtOnce) {
    this.cursor = cursor;
    this.parser = parser;
    this.checksAtOnce = checksAtOnce;
  }

  /** Adds the statement at the cursor, and passes its semicolon. */
  void addNext() {
    starts.add(cursor.position());
    if (checksAtOnce) {
      requireNonNull(parser.get());
    } else {
      cursor.moveTo(cursor.tokens.nextSemicolon(cursor.position()));
      cursor.expect(Kind.SEMICOLON);
    }
  }

  @Override
  public T get(int index) {
    cursor.moveTo(starts.getInt(index));
    return parser.get();
  }

  @Override
  public int size() {
    return starts.size();
  }
}
