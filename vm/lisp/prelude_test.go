package lisp

import "testing"

func TestPrelude_NumbersAndLists(t *testing.T) {
	expectResults(t, map[string]string{
		"(list (min a b) (max a b) (abs b) (mod b a) (mod a b) (odd? -3) (even? b) (zero? 0))":     "[-4, 3, 4, 2, -1, 1, 1, 1]",
		"(let ((x '((1 . 2) 3 4))) (list (caar x) (cdar x) (cadr x) (cddr x) (caddr x)))":          "[1, 2, 3, [4], 4]",
		"(list (equal? '(1 (2)) '(1 (2))) (equal? '(1) 1) (equal? 1 '(1)) (equal? '(1 2) '(1 3)))": "[1, 0, 0, 0]",
		"(let ((box (make-box a))) (set-box! box (+ (unbox box) 1)) (unbox box))":                  "4",
		"(let ((x (range 1 5))) (list (length x) (sum x) (last x) (list-ref x 1) (reverse x)))":    "[4, 10, 4, 2, [4, 3, 2, 1]]",
		"(let ((x (range 1 4))) (list (take x 2) (drop x 2) (take x 9) (drop x 9) (append x x)))":  "[[1, 2], [3], [1, 2, 3], 0, [1, 2, 3, 1, 2, 3]]",
		"(let ((x (range 1 5))) (list (filter odd? x) (find-tail even? x) (count odd? x)))":        "[[1, 3], [2, 3, 4], 2]",
		"(list (any? odd? '(2 3)) (any? odd? nil) (every? odd? '(1 2)) (member? '(1) '(2 (1))))":   "[1, 0, 0, 1]",
		"(best-by abs '(1 -5 5 2))":                                "-5",
		"(sort (lambda (x y) (< (abs x) (abs y))) '(3 -1 2 1 -3))": "[-1, 1, 2, 3, -3]",
		"(list (sort < nil) (length (map abs (range 0 100000))))":  "[0, 100000]",
	})
}

// shuffled holds 0 to 100 in a scattered order.
const shuffled = "(define shuffled (map (lambda (i) (mod (* i 37) 101)) (range 0 101)))"

func TestPrelude_Queues(t *testing.T) {
	expectResults(t, map[string]string{
		shuffled + `(let drain ((q (fold queue-push empty-queue shuffled)) (out nil))
			(cond ((queue-empty? q) (equal? (reverse out) (append shuffled '(7))))
			      ((= (length out) 50) (drain (queue-push (queue-pop q) 7) (cons (queue-front q) out)))
			      (else (drain (queue-pop q) (cons (queue-front q) out)))))`: "1",
		shuffled + `(let drain ((h (fold (lambda (h n) (heap-push h n (- n))) empty-heap shuffled)) (n 0))
			(cond ((heap-empty? h) n)
			      ((and (= (heap-priority h) n) (= (heap-front h) (- n))) (drain (heap-pop h) (+ n 1)))))`: "101",
	})
}

func TestPrelude_Tables(t *testing.T) {
	const filled = shuffled + "(define d (fold (lambda (d n) (dict-set d n (* n n))) empty-dict shuffled))"
	expectResults(t, map[string]string{
		shuffled + `(every? (lambda (n) (let ((v (list->vector (take shuffled n))))
			(and (equal? (vector->list v) (take shuffled n))
			     (equal? (map (lambda (i) (vector-ref v i)) (range 0 n)) (take shuffled n))))) (range 0 20))`: "1",
		"(let ((v (make-vector 3 7))) (map vector->list (list (vector-set v 2 a) v)))":                                      "[[7, 7, 3], [7, 7, 7]]",
		"(vector-ref (make-vector 3 7) a)":                                                                                  "the index 3 is out of range in (vector-ref …), or 3 stands where a table or a position belongs",
		"(let ((g (grid-set (make-grid 3 2 1) '(2 . 1) a))) (map vector->list (vector->list g)))":                           "[[1, 1, 1], [1, 1, 3]]",
		"(let ((g (rows->grid '((1 2 3) (4 5 6))))) (list (grid-width g) (grid-height g) (grid-ref g '(0 . 1))))":           "[3, 2, 4]",
		"(map (lambda (at) (grid-has? (make-grid 3 2 0) at)) '((2 . 1) (1 . 2) (-1 . 0)))":                                  "[1, 0, 0]",
		filled + "(list (dict-ref d 9 -1) (dict-ref d 200 -1) (dict-has? d 0) (dict-find (dict-set d 5 a) 5))":              "[81, -1, 1, (5, 3)]",
		filled + "(equal? (map car (dict->list (fold dict-remove d (filter odd? shuffled)))) (filter even? (range 0 101)))": "1",
		filled + "(fold dict-remove d shuffled)":                                                                            "0",
		// A perfectly balanced tree is what rising or falling keys give an AVL tree.
		"(map (lambda (s) (dict-height (fold (lambda (d n) (dict-set d (* n s) 0)) empty-dict (range 0 1023)))) '(1 -1))": "[10, 10]",
	})
}
