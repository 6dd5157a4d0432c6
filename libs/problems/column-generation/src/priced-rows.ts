/** Each unit by which a row's level lies beyond `limit` costs `weight`. */
export interface PricedLimit {
  readonly side: 'least' | 'most';
  readonly limit: number;
  readonly weight: number;
}

/**
 * The rows that couple employees or units, moved into the objective. Row i costs a convex, piecewise linear φ_i of its
 * level. The method of multipliers smooths that under a weight y, which gives it the slope
 *
 *     price_i = argmax over p of  p·level_i − φ_i*(p) − (p − multiplier_i)² / 2y
 */
export class PricedRows {
  readonly level: Float64Array;
  readonly price: Float64Array;
  /** φ at level 0, and its slope there. */
  private readonly base: Float64Array;
  private readonly firstSlope: Float64Array;
  /** Row i has the kinks from `kinkStart[i]` to `kinkStart[i + 1] - 1`, ascending, each with the slope after it. */
  private readonly kinkStart: Int32Array;
  private readonly kinkLevel: Float64Array;
  private readonly kinkSlope: Float64Array;

  /** `multiplier` is changed in place. */
  constructor(
    limits: readonly (readonly PricedLimit[])[],
    readonly multiplier: Float64Array,
    public weight: number,
  ) {
    const kinkCount = limits.reduce((count, row) => count + row.length, 0);
    [this.level, this.price, this.base, this.firstSlope] = Array.from(
      { length: 4 },
      () => new Float64Array(limits.length),
    );
    [this.kinkLevel, this.kinkSlope] = [new Float64Array(kinkCount), new Float64Array(kinkCount)];
    this.kinkStart = new Int32Array(limits.length + 1);
    let kink = 0;
    limits.forEach((own, row) => {
      for (const { side, limit, weight } of own) {
        if (side === 'most') continue;
        this.base[row] += weight * limit;
        this.firstSlope[row] -= weight;
      }
      let slope = this.firstSlope[row];
      for (const { limit, weight } of own.toSorted((a, b) => a.limit - b.limit)) {
        this.kinkLevel[kink] = limit;
        this.kinkSlope[kink++] = slope += weight;
      }
      this.kinkStart[row + 1] = kink;
      this.move(row, 0);
    });
  }

  move(row: number, change: number): void {
    this.price[row] = this.priceAt(row, (this.level[row] += change));
  }

  priceAt(row: number, level: number): number {
    let price = this.firstSlope[row];
    for (let k = this.kinkStart[row], end = this.kinkStart[row + 1]; k < end; k++) {
      const unclipped = this.multiplier[row] + this.weight * (level - this.kinkLevel[k]);
      if (unclipped <= price) break;
      price = unclipped < this.kinkSlope[k] ? unclipped : this.kinkSlope[k];
    }
    return price;
  }

  /** Moves each multiplier a share of the way to its price. */
  updateMultipliers(share: number): void {
    const { multiplier, price } = this;
    for (let row = 0; row < price.length; row++) {
      multiplier[row] += share * (price[row] - multiplier[row]);
      this.move(row, 0);
    }
  }

  /** φ itself. */
  costAt(row: number, level: number): number {
    let slope = this.firstSlope[row];
    let cost = this.base[row] + slope * level;
    for (let k = this.kinkStart[row]; k < this.kinkStart[row + 1] && this.kinkLevel[k] < level; k++) {
      cost += (this.kinkSlope[k] - slope) * (level - this.kinkLevel[k]);
      slope = this.kinkSlope[k];
    }
    return cost;
  }

  slopeAbove(row: number, level: number): number {
    let slope = this.firstSlope[row];
    for (let k = this.kinkStart[row]; k < this.kinkStart[row + 1] && this.kinkLevel[k] <= level; k++)
      slope = this.kinkSlope[k];
    return slope;
  }

  cost(): number {
    return this.level.reduce((cost, level, row) => cost + this.costAt(row, level), 0);
  }

  /** The rows' part of a Lagrangian bound: the sum of the least φ(level) − price·level, for prices within φ's slopes. */
  boundAt(prices: Float64Array): number {
    let bound = 0;
    for (let row = 0; row < prices.length; row++) {
      let least = this.base[row];
      for (let k = this.kinkStart[row]; k < this.kinkStart[row + 1]; k++) {
        least = Math.min(least, this.costAt(row, this.kinkLevel[k]) - prices[row] * this.kinkLevel[k]);
      }
      bound += least;
    }
    return bound;
  }

  /** The largest distance of a level from where its multiplier would have it. */
  largestResidual(): number {
    return (
      this.price.reduce((most, price, row) => Math.max(most, Math.abs(price - this.multiplier[row])), 0) / this.weight
    );
  }
}
