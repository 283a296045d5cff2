package patina.spi;

import ai.djl.ndarray.NDArray;

/**
 * A tensor that training changes in place. The first axis of a layer's kernel runs over its outputs.
 *
 * @param name its key in a weights file
 * @param array its values, owned by the run's manager
 */
public record Parameter(String name, NDArray array) {}
