package io.completa.matrix;

import io.completa.store.ChunkPacker;
import io.completa.store.MatrixContents;
import java.util.function.Consumer;

/** A snapshot that is to replace a matrix's chunks, and the generation that it is stored as. */
public record Rewrite(long generation, MatrixContents.Frozen contents) implements Job {
  @Override
  public Key key() {
    return new Key(Work.REWRITE, 0);
  }

  /** Hands over the chunks one by one, on any thread, and returns how many changes they hold. */
  public long run(Consumer<byte[]> chunks) {
    ChunkPacker packer = new ChunkPacker(contents.snapshot().settings().kind(), chunks);
    contents.writeTo(packer::next);
    return packer.finish();
  }
}
