// Package gcc is the General Compute Coprocessor of the 2014 ICFP contest: a
// stack machine with pairs, closures and a chain of frames.
//
// A host builds arguments with [Machine.Cons], begins a turn with
// [Machine.Start] or [Machine.Call], runs it, and names the values that it wants
// in later turns with [Machine.Keep]. [Machine.Reset] goes between two turns and
// undoes the first if it failed.
//
// All data lives in one array of words that holds no Go pointers. Allocation
// moves an index. What the present turn allocated is young and is collected
// often; the first store to each older slot is logged, and that log is both the
// collector's remembered set and the means to undo the turn. Old data is collected
// between turns, and the part that has settled only rarely. Clones hold packed
// pages, and share those that have not changed.
//
// Live data is held against [MaxCells] at points that depend only on the
// instructions executed: at every 65,536th, at the first large DUMs, and at the end of a
// turn. When and how the collector ran cannot change a result.
package gcc
