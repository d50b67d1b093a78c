// Customers take the cheapest class on sale, if they are willing to pay its fare. What they
// would pay is log-logistic, and its median doubles over the last weeks before departure.
export default {
  tastes: { median: 0.8, steepness: 3 },

  choose({ prices, daysBefore }, { median, steepness }) {
    const usual = median * (1 + 14 / (14 + daysBefore));
    const buys = 1 / (1 + (prices.at(-1) / usual) ** steepness);
    return prices.map((_, at) => (at === prices.length - 1 ? buys : 0));
  },
};
