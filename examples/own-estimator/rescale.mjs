// Rescales each slice's demand by how its bookings compare with its forecast.
export default {
  // Defaults. A study can set or sweep each of them.
  options: { smoothing: 0.1 },

  // Called once for each simulation, or for each market of a history.
  create({ model, initialEstimate }, { smoothing }) {
    const estimate = initialEstimate.slice();
    const expected = new Float64Array(model.slices * model.classes);
    const factors = new Float64Array(model.slices);

    // Called after each departure.
    function update(observation) {
      model.expect(estimate, observation, expected);
      for (let slice = 0; slice < model.slices; slice++) {
        let booked = 0;
        let forecast = 0;
        for (let cell = slice * model.classes; cell < (slice + 1) * model.classes; cell++) {
          if (observation.open[cell] === 0) continue;
          booked += observation.bookings[cell];
          forecast += expected[cell];
        }
        factors[slice] = 1 + (smoothing * (booked - forecast)) / Math.max(1, forecast);
      }
      // The first `levelSize` parameters count customers; the rest describe their taste.
      for (let index = 0; index < model.levelSize; index++) estimate[index] *= factors[model.sliceOf[index]];
    }

    // `save` and `restore` are needed only for a saved state.
    return { estimate, update, save: () => ({ estimate }), restore: (saved) => estimate.set(saved.estimate) };
  },
};
