;;; Queues and priority queues. No operation changes its argument.

;; A queue is (front . back), with the back in reverse. The front is empty only
;; if the whole queue is.
(define empty-queue '(() . ()))

(define (queue-empty? queue) (null? (car queue)))
(define (queue-front queue) (caar queue))

(define (queue-push queue item)
  (if (queue-empty? queue)
      (cons (list item) nil)
      (cons (car queue) (cons item (cdr queue)))))

(define (queue-pop queue)
  (if (null? (cdar queue))
      (cons (reverse (cdr queue)) nil)
      (cons (cdar queue) (cdr queue))))

;; A priority queue is a leftist heap: nil or (priority item rank left . right).
;; The rank is the length of the right spine, which is kept the shorter one.
(define empty-heap nil)

(define (heap-empty? heap) (null? heap))
(define (heap-priority heap) (car heap))
(define (heap-front heap) (cadr heap))
(define (heap-rank heap) (if (null? heap) 0 (caddr heap)))

(define (heap-merge a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((> (heap-priority a) (heap-priority b)) (heap-merge b a))
        (else
         (let* (((priority item _ left . right) a)
                (merged (heap-merge right b)))
           (if (>= (heap-rank left) (heap-rank merged))
               (tuple priority item (+ (heap-rank merged) 1) left merged)
               (tuple priority item (+ (heap-rank left) 1) merged left))))))

(define (heap-push heap priority item)
  (heap-merge heap (tuple priority item 1 nil nil)))

(define (heap-pop (_ _ _ left . right))
  (heap-merge left right))
