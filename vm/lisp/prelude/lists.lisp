;;; Lists. All of these are loops, so a long list needs no stack.

(define (fold f result items)
  (let next ((result result) (items items))
    (if (null? items)
        result
        (next (f result (car items)) (cdr items)))))

(define (for-each f items)
  (let next ((items items))
    (unless (null? items)
      (f (car items))
      (next (cdr items)))))

(define (length items)
  (fold (lambda (count _) (+ count 1)) 0 items))

(define (sum items) (fold + 0 items))

;; The items in reverse, followed by tail.
(define (append-reverse items tail)
  (if (null? items)
      tail
      (append-reverse (cdr items) (cons (car items) tail))))

(define (reverse items) (append-reverse items nil))
(define (append items tail) (append-reverse (reverse items) tail))

(define (map f items)
  (reverse (fold (lambda (done item) (cons (f item) done)) nil items)))

(define (filter keep? items)
  (reverse (fold (lambda (kept item) (if (keep? item) (cons item kept) kept)) nil items)))

(define (drop items count)
  (if (and (> count 0) (pair? items))
      (drop (cdr items) (- count 1))
      items))

(define (take items count)
  (let next ((items items) (count count) (taken nil))
    (if (and (> count 0) (pair? items))
        (next (cdr items) (- count 1) (cons (car items) taken))
        (reverse taken))))

(define (list-ref items index) (car (drop items index)))

(define (last items)
  (if (null? (cdr items)) (car items) (last (cdr items))))

;; The numbers from start up to, but not including, end.
(define (range start end)
  (let next ((end end) (numbers nil))
    (if (> end start)
        (next (- end 1) (cons (- end 1) numbers))
        numbers)))

;; The rest of the list from the first item that passes the test, or nil.
(define (find-tail test items)
  (let next ((items items))
    (if (or (null? items) (test (car items)))
        items
        (next (cdr items)))))

(define (any? test items) (pair? (find-tail test items)))
(define (every? test items) (null? (find-tail (lambda (item) (not (test item))) items)))
(define (member? wanted items) (any? (lambda (item) (equal? item wanted)) items))

(define (count test items)
  (fold (lambda (total item) (if (test item) (+ total 1) total)) 0 items))

;; The first of the items that scores highest. There must be one.
(define (best-by score items)
  (let next ((best (car items)) (highest (score (car items))) (items (cdr items)))
    (if (null? items)
        best
        (let ((points (score (car items))))
          (if (> points highest)
              (next (car items) points (cdr items))
              (next best highest (cdr items)))))))

;; A merge sort: items that are equal keep their order.
(define (sort before? items)
  (define (merge a b merged)
    (cond ((null? a) (append-reverse merged b))
          ((null? b) (append-reverse merged a))
          ((before? (car b) (car a)) (merge a (cdr b) (cons (car b) merged)))
          (else (merge (cdr a) b (cons (car a) merged)))))
  (let sort-first ((count (length items)) (items items))
    (if (<= count 1)
        (take items count)
        (let ((half (/ count 2)))
          (merge (sort-first half items) (sort-first (- count half) (drop items half)) nil)))))
