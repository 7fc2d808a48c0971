;;; A Lambda-Man to start from. It looks one square ahead, and no further.
;;; Save this file while the game runs, and the change plays at once.
;;;
;;; Things to try:
;;; - search for the nearest pill, with queue-push and a grid of seen squares;
;;; - chase the ghosts that are frightened;
;;; - fetch the fruit while (world-fruit world) is above 0.
;;;
;;; (trace value) writes to the log, and (break) stops in the debugger.

;; main runs once, and returns the first state and the function for each move.
;; Here the state is a grid that counts the visits to each square.
(define (main world ghost-programs)
  (let ((rows (world-map world)))
    (cons (make-grid (length (car rows)) (length rows) 0) step)))

;; step returns the next state and a direction: up, right, down or left.
(define (step visits world)
  (let ((here (man-position (world-man world))))
    (cons (grid-set visits here (+ (grid-ref visits here) 1))
          (best-by (lambda (direction) (appeal (neighbour here direction) visits world))
                   directions))))

;; How much he would like to be at a position.
(define (appeal position visits world)
  (let ((content (world-at world position)))
    (cond ((= content wall) -2000000)
          ((any? (lambda (ghost) (threatens? ghost position)) (world-ghosts world)) -1000000)
          ((or (= content pill) (= content power-pill)) 1)
          (else (- (grid-ref visits position))))))

(define (threatens? ghost position)
  (and (= (ghost-vitality ghost) standard)
       (<= (manhattan (ghost-position ghost) position) 1)))
