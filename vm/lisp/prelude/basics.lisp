;;; Numbers, pairs and boxes.

(define nil 0)

(define (zero? n) (= n 0))
(define (min a b) (if (> a b) b a))
(define (max a b) (if (> a b) a b))
(define (abs n) (if (>= n 0) n (- n)))

;; Division rounds down, so the result has the sign of d.
(define (mod n d) (- n (* d (/ n d))))
(define (even? n) (= n (* 2 (/ n 2))))
(define (odd? n) (- n (* 2 (/ n 2))))

(define (caar pair) (car (car pair)))
(define (cadr pair) (car (cdr pair)))
(define (cdar pair) (cdr (car pair)))
(define (cddr pair) (cdr (cdr pair)))
(define (caddr pair) (car (cddr pair)))

;; Compares numbers, and pairs of any depth. Functions cannot be compared.
(define (equal? a b)
  (cond ((atom? a) (and (atom? b) (= a b)))
        ((atom? b) #f)
        (else (and (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))))

;; Pairs never change, but variables do: a box is a closure over one.
(define (make-box content)
  (lambda (write? value)
    (if write? (set! content value) content)))

(define (unbox box) (box #f 0))
(define (set-box! box value) (box #t value))
