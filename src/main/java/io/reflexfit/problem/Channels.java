package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.PackedColumns;
import java.util.ArrayList;
import java.util.List;

/** Applies a model to each channel of an observation: blocks of residuals over common unknowns. */
@Internal
public final class Channels {
  private Channels() {}

  public static Observation prepare(Model model, Observation observation) {
    if (observation.channelsByPoint().isEmpty()) {
      return model.prepare(observation);
    }
    // A model that builds a new observation should not have to know of channels.
    return Observation.ofChannels(
        observation.channels().stream()
            .map(channel -> model.prepare(channel).withChannel(channel.channel()))
            .toList());
  }

  public static Forward forward(Model model, Observation prepared) {
    List<Observation> channels = prepared.channels();
    if (channels.size() == 1) {
      return model.forward(prepared);
    }
    List<Block> blocks = new ArrayList<>();
    int from = 0;
    for (Observation channel : channels) {
      blocks.add(new Block(model.forward(channel), from, new double[channel.size()]));
      from += channel.size();
    }
    if (!allAre(blocks, Forward.WithJacobian.class)) {
      return new Joined(blocks);
    }
    return allAre(blocks, Forward.WithShape.class) && allAre(blocks, PackedForward.class)
        ? new Shaped(blocks)
        : new Exact(blocks);
  }

  private static boolean allAre(List<Block> blocks, Class<?> kind) {
    return blocks.stream().allMatch(block -> kind.isInstance(block.forward()));
  }

  /** One channel's model, and where its points begin. {@code values} has room for them. */
  @Internal
  public record Block(Forward forward, int from, double[] values) {
    public int to() {
      return from + values.length;
    }
  }

  /** Channels that each have a shape, with a scale and an offset of their own. */
  @Internal
  public static final class Shaped extends Exact implements Forward.WithShape, PackedForward {

    private Shaped(List<Block> blocks) {
      super(blocks);
    }

    public List<Block> blocks() {
      return blocks;
    }

    @Override
    public Object geometry() {
      return blocks.stream().map(block -> shape(block).geometry()).toList();
    }

    @Override
    public double scale(double[] unknowns) {
      return shape(blocks.get(0)).scale(unknowns);
    }

    @Override
    public double[] rescaled(double[] unknowns, double scale, double offset) {
      double[] rescaled = unknowns;
      for (Block block : blocks) {
        rescaled = shape(block).rescaled(rescaled, scale, offset);
      }
      return rescaled;
    }

    @Override
    public List<PackedColumns> slopes(double[] unknowns, double[] weights, int at) {
      List<PackedColumns> slopes = new ArrayList<>();
      for (Block block : blocks) {
        slopes.addAll(
            ((PackedForward) block.forward()).slopes(unknowns, weights, at + block.from()));
      }
      return slopes;
    }

    private static Forward.WithShape shape(Block block) {
      return (Forward.WithShape) block.forward();
    }
  }

  private static class Joined implements Forward {
    final List<Block> blocks;

    Joined(List<Block> blocks) {
      this.blocks = blocks;
    }

    @Override
    public void predict(double[] unknowns, double[] predicted) {
      for (Block block : blocks) {
        block.forward().predict(unknowns, block.values());
        System.arraycopy(block.values(), 0, predicted, block.from(), block.values().length);
      }
    }
  }

  private static class Exact extends Joined implements Forward.WithJacobian {
    Exact(List<Block> blocks) {
      super(blocks);
    }

    @Override
    public void jacobian(double[] unknowns, double[][] columns) {
      for (Block block : blocks) {
        // Zeros, so that a block need not write the columns of unknowns that it does not use.
        double[][] own = new double[columns.length][block.values().length];
        ((Forward.WithJacobian) block.forward()).jacobian(unknowns, own);
        for (int k = 0; k < own.length; k++) {
          System.arraycopy(own[k], 0, columns[k], block.from(), own[k].length);
        }
      }
    }
  }
}
