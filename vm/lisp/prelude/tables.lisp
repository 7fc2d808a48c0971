;;; Vectors, grids and dictionaries, all with logarithmic access. No operation
;;; changes its argument.

;; A vector is (length . tree). A tree of one item is that item; a larger one
;; is a pair of trees, with half of the items, rounded down, on the left.
(define (list->vector items)
  (define (build count)
    (if (= count 1)
        (let ((item (car items)))
          (set! items (cdr items))
          item)
        (cons (build (/ count 2)) (build (- count (/ count 2))))))
  (let ((count (length items)))
    (cons count (if count (build count) nil))))

(define (make-vector count item)
  (list->vector (map (lambda (_) item) (range 0 count))))

(define (vector-length vector) (car vector))

(define (vector-has? vector index)
  (and (>= index 0) (< index (vector-length vector))))

;; An index out of range faults here.
(define (vector-check-index vector index)
  (if (vector-has? vector index) index (car index)))

(define (vector-ref vector index)
  (vector-tree-ref (cdr vector) (car vector) (vector-check-index vector index)))

(define (vector-tree-ref tree count index)
  (if (= count 1)
      tree
      (let ((half (/ count 2)))
        (if (< index half)
            (vector-tree-ref (car tree) half index)
            (vector-tree-ref (cdr tree) (- count half) (- index half))))))

(define (vector-set vector index item)
  (cons (car vector) (vector-tree-set (cdr vector) (car vector) (vector-check-index vector index) item)))

(define (vector-tree-set tree count index item)
  (if (= count 1)
      item
      (let ((half (/ count 2)))
        (if (< index half)
            (cons (vector-tree-set (car tree) half index item) (cdr tree))
            (cons (car tree) (vector-tree-set (cdr tree) (- count half) (- index half) item))))))

(define (vector->list (count . tree))
  (let collect ((tree tree) (count count) (after nil))
    (case count
      ((0) after)
      ((1) (cons tree after))
      (else (collect (car tree) (/ count 2) (collect (cdr tree) (- count (/ count 2)) after))))))

;; A grid is a vector of rows, and a position is (x . y).
(define (rows->grid rows) (list->vector (map list->vector rows)))
(define (make-grid width height item) (make-vector height (make-vector width item)))
(define (grid-width grid) (vector-length (vector-ref grid 0)))
(define (grid-height grid) (vector-length grid))
(define (grid-has? grid (x . y)) (and (vector-has? grid y) (vector-has? (vector-ref grid y) x)))
(define (grid-ref grid (x . y)) (vector-ref (vector-ref grid y) x))

(define (grid-set grid (x . y) item)
  (vector-set grid y (vector-set (vector-ref grid y) x item)))

;; A dictionary maps numbers to values. It is an AVL tree: nil or a dict-node.
(define-record dict-node entry left right height)

(define empty-dict nil)

(define (dict-height dict) (if (null? dict) 0 (dict-node-height dict)))

;; The pair (key . value), or nil.
(define (dict-find dict key)
  (cond ((null? dict) nil)
        ((< key (caar dict)) (dict-find (dict-node-left dict) key))
        ((> key (caar dict)) (dict-find (dict-node-right dict) key))
        (else (dict-node-entry dict))))

(define (dict-has? dict key) (pair? (dict-find dict key)))

(define (dict-ref dict key default)
  (let ((entry (dict-find dict key)))
    (if (null? entry) default (cdr entry))))

(define (dict-join entry left right)
  (make-dict-node entry left right (+ 1 (max (dict-height left) (dict-height right)))))

;; Joins two trees whose heights differ by at most two.
(define (dict-balance entry left right)
  (case (- (dict-height left) (dict-height right))
    ((2) (let (((top outer inner . _) left))
           (if (>= (dict-height outer) (dict-height inner))
               (dict-join top outer (dict-join entry inner right))
               (let (((middle low high . _) inner))
                 (dict-join middle (dict-join top outer low) (dict-join entry high right))))))
    ((-2) (let (((top inner outer . _) right))
            (if (>= (dict-height outer) (dict-height inner))
                (dict-join top (dict-join entry left inner) outer)
                (let (((middle low high . _) inner))
                  (dict-join middle (dict-join entry left low) (dict-join top high outer))))))
    (else (dict-join entry left right))))

(define (dict-set dict key value)
  (if (null? dict)
      (make-dict-node (cons key value) nil nil 1)
      (let (((entry left right . height) dict))
        (cond ((< key (car entry)) (dict-balance entry (dict-set left key value) right))
              ((> key (car entry)) (dict-balance entry left (dict-set right key value)))
              (else (make-dict-node (cons key value) left right height))))))

(define (dict-remove dict key)
  (if (null? dict)
      nil
      (let (((entry left right . _) dict))
        (cond ((< key (car entry)) (dict-balance entry (dict-remove left key) right))
              ((> key (car entry)) (dict-balance entry left (dict-remove right key)))
              ((null? right) left)
              (else (let ((next (dict-first right)))
                      (dict-balance next left (dict-remove right (car next)))))))))

;; The pair (key . value) with the lowest key. There must be one.
(define (dict-first dict)
  (if (null? (dict-node-left dict))
      (dict-node-entry dict)
      (dict-first (dict-node-left dict))))

;; The pairs (key . value), by rising key.
(define (dict->list dict)
  (let collect ((dict dict) (after nil))
    (if (null? dict)
        after
        (collect (dict-node-left dict) (cons (dict-node-entry dict) (collect (dict-node-right dict) after))))))
