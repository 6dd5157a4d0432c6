export { type BoundMethod, boxBounds } from './box-bounds';
export { searchBoxTree, suitsBoxTree } from './box-tree';
export { enumerate, type Searcher, suitsEnumeration } from './enumeration';
export { objectiveStep, roundedUp } from './term-bound';
export { finish, limited, type Work } from './work';
