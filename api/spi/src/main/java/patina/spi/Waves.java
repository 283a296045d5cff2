package patina.spi;

/** How sound spreads from a pixel. */
public enum Waves {
    /** In as many dimensions as the grid has, as in a simulation on that grid. */
    GRID,
    /** In three dimensions from a 2D slice, as in a measured cross-section. To an operator it is one pixel thick. */
    SLICE
}
